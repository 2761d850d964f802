import { NOTE_COLUMNS, type NoteKey, type NoteRow, noteById } from "../notes/rows.ts";
import { eraseNote, restoreNote, trashNote } from "../notes/trash.ts";
import { fragment, one, raw, type Sql, select } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { IN_TRASH, subtreeOf } from "./rows.ts";

/** Trashes a note and all that is filed only below it. */
export function trashSubtree(transaction: Transaction, top: NoteRow): void {
  const going = select<NoteRow>(
    transaction.sql,
    fragment`
      WITH RECURSIVE below AS (${subtreeOf(top.id)}),
        staying (id) AS (
          SELECT b.id FROM below b CROSS JOIN placements p ON p.note_id = b.id
          WHERE b.id != ${top.id} AND (p.parent_id IS NULL OR (p.parent_id NOT IN below AND p.parent_id NOT IN (${IN_TRASH})))
          UNION
          SELECT p.note_id FROM staying s CROSS JOIN placements p ON p.parent_id = s.id WHERE p.note_id NOT IN (${IN_TRASH}))
      SELECT ${raw(NOTE_COLUMNS)} FROM below b CROSS JOIN notes n ON n.id = b.id WHERE b.id != ${top.id} AND b.id NOT IN staying`,
  );
  trashNote(transaction, top);
  for (const note of going) trashNote(transaction, note, transaction.now, top.uid);
}

/** Restores a note, and what went to the trash below it at the same stroke. */
export function restoreSubtree(transaction: Transaction, top: NoteRow): void {
  const { sql } = transaction;
  if (top.state !== "DELETED") return;
  for (const { id } of trashedSubtree(sql, top.id)) restoreNote(transaction, noteById(sql, id));
}

const strokeOf = (sql: Sql, noteId: number) =>
  one<{ stroke: string }>(sql, "SELECT coalesce(deleted_with, uid) AS stroke FROM notes WHERE id = ?", [noteId]).stroke;

/** A note in the trash, and what went there below it at the same stroke. */
export function trashedSubtree(sql: Sql, topId: number, stroke = strokeOf(sql, topId)): { id: number }[] {
  return sql.all<{ id: number }>(
    `WITH RECURSIVE below (id) AS (
       SELECT ? UNION
       SELECT n.id FROM below b CROSS JOIN placements p ON p.parent_id = b.id CROSS JOIN notes n ON n.id = p.note_id
       WHERE +n.deleted_with = ?)
     SELECT id FROM below`,
    [topId, stroke],
  );
}

/** Tests that no other note's `trashedSubtree` has the note `n`. */
export const IS_TRASHED_TOP = raw(`NOT EXISTS (
  SELECT 1 FROM placements p CROSS JOIN notes parent ON parent.id = p.parent_id
  WHERE p.note_id = n.id AND parent.delete_time IS NOT NULL AND coalesce(parent.deleted_with, parent.uid) = n.deleted_with)`);

/** Erases a note that is in the trash, and those that it took there. */
export function eraseSubtree(transaction: Transaction, top: NoteKey): void {
  for (const note of [...takenAlong(transaction.sql, top), top]) eraseNote(transaction, note);
}

const takenAlong = (sql: Sql, { uid }: NoteKey) =>
  sql.all<NoteKey>("SELECT id, uid FROM notes WHERE deleted_with = ?", [uid]);
