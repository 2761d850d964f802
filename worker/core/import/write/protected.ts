import { appendAttachment } from "../../attachments/links.ts";
import { findAttachment } from "../../attachments/rows.ts";
import { hintsOf, type NoteRow, readBody } from "../../notes/rows.ts";
import { insertRevision, keepRevision } from "../../revisions/keep.ts";
import { isInHistory } from "../../revisions/rows.ts";
import { withTagCounts } from "../../tags/counts.ts";
import { userById } from "../../users/users.ts";
import { contentsIn, NO_CONTENTS } from "../../vault/contents.ts";
import { storeEnvelope, storeUnmergedEdits } from "../../vault/envelopes.ts";
import { keysOf, MAX_KEYS, writeKey } from "../../vault/key-rows.ts";
import { envelopeOf, isPlain, unmergedEditsOf } from "../../vault/rows.ts";
import { type ImportedKeys, type ImportedNote, skipped } from "../items.ts";
import type { Ledger } from "./ledger.ts";

/** An import needs no key. Undo does not take back a newer envelope, whose predecessor is in the history. */

/** A key that is here keeps the passphrase that it has here. */
export function writeKeys({ transaction, authorId, remark, remember }: Ledger, { path, keys }: ImportedKeys): void {
  for (const key of keys) {
    const here = keysOf(transaction.sql, authorId);
    if (here.some(({ id }) => id === key.id)) continue;
    if (here.length >= MAX_KEYS) {
      remark(skipped(path, `Its protected notes stay locked: an account may have ${MAX_KEYS} keys at most.`));
      continue;
    }
    writeKey(transaction, authorId, key);
    remember("vaultKey", `${userById(transaction.sql, authorId).uid}/${key.id}`);
  }
}

/** For a protected note that is here already, protected or not. The newer one stands, and the other is in its history. */
export function writeOverSealed(ledger: Ledger, { envelope = "", ...note }: ImportedNote, here: NoteRow): void {
  const { transaction } = ledger;
  const { sql, record, newId } = transaction;
  const { updateTime = 0, unmerged = [] } = note;
  const isKnown = (version: string) =>
    version === envelopeOf(sql, here.id) || isInHistory(sql, here.id, { title: "", content: "", envelope: version });
  const isNewer =
    !isKnown(envelope) && updateTime > here.updateTime && (here.state !== "DELETED" || note.state === "DELETED");
  ledger.count(isNewer ? "updated" : "unchanged");
  if (isNewer) {
    keepRevision(transaction, here, readBody(sql, here.id), { forGood: true });
    withTagCounts(sql, here, () => {
      const clock = record("note", here.uid, hintsOf(here));
      sql.run("UPDATE notes SET update_time = ?, type = ?, language = ?, clock = ? WHERE id = ?", [
        ...[updateTime, note.type ?? "MARKDOWN", note.language ?? ""],
        ...[clock, here.id],
      ]);
      storeEnvelope(transaction, here, envelope);
    });
    const edits = new Map([...unmergedEditsOf(sql, here.id), ...unmerged].map((edit) => [edit.uid, edit]));
    storeUnmergedEdits(sql, here.id, [...edits.values()]);
    for (const file of note.attachments.map((uid) => findAttachment(sql, uid))) {
      if (file?.author_id === here.authorId && file.note_id === null) appendAttachment(transaction, file, here.id);
    }
  } else if (!isKnown(envelope)) {
    ledger.remark(
      skipped(note.path, "The note here is no older. The protected text of the archive is in its history."),
    );
    for (const version of [envelope, ...unmerged.map(({ edit }) => edit).filter(Boolean)]) {
      const { title, content } = (isPlain(version) && contentsIn(version)) || NO_CONTENTS;
      const times = { createTime: updateTime, endTime: here.updateTime, reviewTime: null };
      insertRevision(transaction, here.id, {
        uid: newId(),
        title,
        content,
        envelope: isPlain(version) ? "" : version,
        ...times,
      });
    }
  }
}
