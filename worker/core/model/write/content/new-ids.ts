import type { Sql } from "../../../kernel/sql/sql.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { encryptedFieldsAfter, encryptedFieldsOf, type IdChange } from "../../content/records.ts";
import { envelopeOf } from "../../content/rows.ts";
import { withEmbedsRenamed } from "../../content/twin-references.ts";
import type { NoteKey, NoteRow } from "../../notes/rows.ts";
import { type RevisionRow, replaceText, SELECT_REVISIONS, storedTextOf } from "../../revisions/rows.ts";
import { storeEnvelope, storeUnmergedEdits } from "./envelopes.ts";

/* An envelope is bound to ids, and follows them with no key when they change. */

/** Call it before the note's row gets the new id. */
export function followNoteId(sql: Sql, note: NoteRow, change: IdChange): void {
  for (const row of sql.all<RevisionRow>(`${SELECT_REVISIONS} WHERE r.note_id = ? AND r.envelope != ''`, [note.id])) {
    const text = storedTextOf(sql, row);
    replaceText(sql, row, { ...text, envelope: encryptedFieldsAfter(change, text).envelope });
  }
  if (!note.isProtected) return;
  const { envelope, unmerged } = encryptedFieldsAfter(change, encryptedFieldsOf(sql, note));
  sql.run("INSERT OR REPLACE INTO note_envelopes VALUES (?, ?)", [note.id, envelope]);
  storeUnmergedEdits(sql, note.id, unmerged);
}

/** For a protected note that shows an attachment whose id has changed. Its text follows when it is decrypted. */
export function followFileId(transaction: Transaction, note: NoteKey, { id, newId }: IdChange): void {
  const envelope = withEmbedsRenamed(envelopeOf(transaction.sql, note.id), (fileId) =>
    fileId === id ? newId : fileId,
  );
  storeEnvelope(transaction, note, envelope);
}
