import { message } from "../../../../contract/message.ts";
import { findAttachment } from "../../../model/files/rows.ts";
import type { NoteRow } from "../../../model/notes/rows.ts";
import { appendAttachment } from "../../../model/write/attachments.ts";
import { addVersionToHistory, hasVersion, replaceWithVersion } from "../../../model/write/content/encrypted-version.ts";
import { type ImportedNote, skipped } from "../items.ts";
import type { Ledger } from "./ledger.ts";

/** An import needs no key, and nor does its Undo. So a plain note that it has protected stays so, with its text in the history. */

/** For a protected note that is here already, protected or not. The newer one stands, and the other is in its history. */
export function writeProtected(ledger: Ledger, note: ImportedNote, here: NoteRow): void {
  const { transaction } = ledger;
  const { sql } = transaction;
  const { updateTime = 0 } = note;
  const isKnown = hasVersion(sql, here, note);
  const isNewer = !isKnown && updateTime > here.updateTime && (here.state !== "DELETED" || note.state === "DELETED");
  ledger.count(isNewer ? "updated" : "unchanged");
  if (isNewer) {
    const before = replaceWithVersion(transaction, here, note);
    for (const file of note.attachments.map((uid) => findAttachment(sql, uid))) {
      if (file?.author_id === here.authorId && file.note_id === null) appendAttachment(transaction, file, here.id);
    }
    if (before) ledger.remember("note", here.uid, before);
  } else if (!isKnown) {
    ledger.remark(
      skipped(
        note.path,
        message(
          "import.protected-in-history",
          "The note here is no older. The protected text of the archive is in its history.",
        ),
      ),
    );
    addVersionToHistory(transaction, here, note);
  }
}
