import type { Transaction } from "../../kernel/store/store.ts";
import { dropAttribute, ownAttributes } from "../attributes/rows.ts";
import { withTagCounts } from "../derived/tag-counts.ts";
import { hintsOf, NOTE_COLUMNS, type NoteKey, type NoteRow } from "../notes/rows.ts";
import { type PlacementRow, SELECT_PLACEMENTS } from "../tree/rows.ts";
import { releaseAttachments } from "./attachments.ts";
import { noteErasing, noteTrashedOrRestored } from "./hooks.ts";
import { removePlacement } from "./placements.ts";

/** One note alone. `deletedWith` is the id of the note above that takes it along. */
export function trashNote(
  transaction: Transaction,
  note: NoteRow,
  deleteTime = transaction.now,
  deletedWith?: string,
): void {
  const { sql, record } = transaction;
  withTagCounts(sql, note, () =>
    sql.run(
      "UPDATE notes SET state_before_delete = state, state = 'DELETED', delete_time = ?, deleted_with = ?, clock = ? WHERE id = ?",
      [deleteTime, deletedWith ?? null, record("note", note.uid, { ...hintsOf(note), verb: "deleted" }), note.id],
    ),
  );
  for (const handle of transaction.handlersOf(noteTrashedOrRestored)) handle(transaction, note);
}

/** Puts a note back where it was: in the timeline or in the archive. `restoredWith` is the id of the note above that brings it along. */
export function restoreNote(transaction: Transaction, note: NoteRow, restoredWith?: string): void {
  const { sql, record } = transaction;
  if (note.state !== "DELETED") return;
  withTagCounts(sql, note, () =>
    sql.run(
      `UPDATE notes SET state = state_before_delete, state_before_delete = NULL, delete_time = NULL,
         was_deleted_with = deleted_with, deleted_with = NULL, restored_with = ?, clock = ? WHERE id = ?`,
      [restoredWith ?? null, record("note", note.uid, { ...hintsOf(note), verb: "created" }), note.id],
    ),
  );
  for (const handle of transaction.handlersOf(noteTrashedOrRestored)) handle(transaction, note);
}

/** Erases a note that is in the trash, leaving only a tombstone in the change log. */
export function eraseNote(transaction: Transaction, note: NoteKey): void {
  removeNote(transaction, note);
  releaseComments(becauseOf(transaction, note), note);
}

/** Sync undoes these changes if an edit on another device beats the erasure. */
const becauseOf = (transaction: Transaction, { uid }: NoteKey): Transaction => ({
  ...transaction,
  record: (entity, id, options) => transaction.record(entity, id, { ...options, cause: uid }),
});

/** Erases a note and its parts, and leaves the comments on it as they are. */
export function removeNote(whole: Transaction, note: NoteKey): void {
  // First, so that a device which has edited the note learns of its erasure before that of its parts.
  whole.record("note", note.uid, { erased: true });
  const transaction = becauseOf(whole, note);
  const { sql, record } = transaction;
  releaseAttachments(transaction, note.id);
  for (const handle of transaction.handlersOf(noteErasing)) handle(transaction, note);
  for (const attribute of ownAttributes(sql, note.id)) dropAttribute(transaction, note, attribute);
  for (const placement of sql.all<PlacementRow>(`${SELECT_PLACEMENTS} WHERE p.note_id = ?1 OR p.parent_id = ?1`, [
    note.id,
  ])) {
    removePlacement(transaction, placement);
  }
  for (const { uid } of sql.all<{ uid: string }>("SELECT uid FROM revisions WHERE note_id = ?", [note.id])) {
    record("revision", uid, { erased: true });
  }
  // A note that is made later in the same write may be given the row id, and its entry is then written after this.
  transaction.atEnd(() => sql.run("DELETE FROM note_grams WHERE rowid = ?", [note.id]));
  sql.run("DELETE FROM notes WHERE id = ?", [note.id]);
}

/** A comment's words are its author's, so it goes to their trash as a note of its own. */
function releaseComments(transaction: Transaction, { uid }: NoteKey): void {
  const { sql, record } = transaction;
  for (const comment of sql.all<NoteRow>(`SELECT ${NOTE_COLUMNS} FROM notes n WHERE comment_on = ?`, [uid])) {
    if (comment.state !== "DELETED") trashNote(transaction, comment);
    sql.run("UPDATE notes SET comment_on = NULL, clock = ? WHERE id = ?", [record("note", comment.uid), comment.id]);
  }
}
