import { message } from "../../../../contract/message.ts";
import { encryptedFieldsOf, storedTextsOf } from "../../../model/content/records.ts";
import { findAttachment } from "../../../model/files/rows.ts";
import { type NoteRow, readBody } from "../../../model/notes/rows.ts";
import { insertRevision, keepRevision } from "../../../model/revisions/keep.ts";
import { isInHistory } from "../../../model/revisions/rows.ts";
import { appendAttachment } from "../../../model/write/attachments.ts";
import { readEncryptedVersion, writeEncryptedVersion } from "../../../model/write/content/encrypted-version.ts";
import { type ImportedNote, skipped } from "../items.ts";
import type { Ledger } from "./ledger.ts";

/** An import needs no key, and nor does its Undo. So a plain note that it has protected stays so, with its text in the history. */

/** For a protected note that is here already, protected or not. The newer one stands, and the other is in its history. */
export function writeProtected(ledger: Ledger, { envelope = "", ...note }: ImportedNote, here: NoteRow): void {
  const { transaction } = ledger;
  const { sql, newId } = transaction;
  const { updateTime = 0, unmerged = [] } = note;
  const stored = encryptedFieldsOf(sql, here);
  const isKnown = envelope === stored.envelope || isInHistory(sql, here.id, { title: "", content: "", envelope });
  const isNewer = !isKnown && updateTime > here.updateTime && (here.state !== "DELETED" || note.state === "DELETED");
  ledger.count(isNewer ? "updated" : "unchanged");
  if (isNewer) {
    keepRevision(transaction, here, readBody(sql, here.id), { forGood: true });
    const before = here.isProtected ? readEncryptedVersion(sql, here) : undefined;
    const edits = new Map([...stored.unmerged, ...unmerged].map((edit) => [edit.uid, edit]));
    writeEncryptedVersion(transaction, here, {
      envelope,
      unmerged: [...edits.values()],
      type: note.type ?? "MARKDOWN",
      language: note.language ?? "",
      updateTime,
    });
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
    const times = { createTime: updateTime, endTime: here.updateTime, reviewTime: null };
    for (const text of storedTextsOf({ envelope, unmerged })) {
      insertRevision(transaction, here.id, { uid: newId(), ...text, ...times });
    }
  }
}
