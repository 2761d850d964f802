import { idOf } from "../../../contract/ids.ts";
import { one } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { type GivenName, storedNameWith } from "../content/files.ts";
import { deriveNote } from "../derived/derive.ts";
import { type AttachmentRow, attachmentsOf, requireAnyAttachment, showersWhere } from "../files/rows.ts";
import { hintsOf, type NoteRow, noteById, readBody } from "../notes/rows.ts";

/** Which note an attachment belongs to, and its way through the trash. */

type Ref = Pick<AttachmentRow, "id" | "uid">;

interface NewAttachment extends Pick<AttachmentRow, "uid" | "hash">, GivenName {
  createTime?: number;
  deleteTime?: number;
}

/** It belongs to no note yet. Gives the new row's id. */
export function insertAttachment({ sql, now, record }: Transaction, authorId: number, file: NewAttachment): number {
  record("attachment", file.uid);
  return one<{ id: number }>(
    sql,
    `INSERT INTO attachments (uid, author_id, hash, filename, type, create_time, delete_time, envelope)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING id`,
    [
      file.uid,
      authorId,
      file.hash,
      file.filename,
      file.type,
      file.createTime ?? now,
      file.deleteTime ?? null,
      file.envelope ?? "",
    ],
  ).id;
}

export function renameAttachment(transaction: Transaction, row: AttachmentRow, newName: string): void {
  const { sql, record } = transaction;
  const { filename, envelope } = storedNameWith(sql, row, { filename: newName });
  record("attachment", row.uid);
  sql.run("UPDATE attachments SET filename = ?, envelope = ? WHERE id = ?", [filename, envelope, row.id]);
  touchNote(transaction, row.note_id);
}

/** Gives a note exactly these attachments; others go to the trash. If that is a change, the caller derives the note. */
export function setAttachments(
  transaction: Transaction,
  note: Pick<NoteRow, "id" | "authorId">,
  names: { name: string }[],
): boolean {
  const { sql, now, record } = transaction;
  const uids = [...new Set(names.map(({ name }) => idOf(name)))];
  const current = attachmentsOf(sql, note.id);
  if (current.map(({ uid }) => uid).join() === uids.join()) return false;
  for (const { id, uid } of current.filter(({ uid }) => !uids.includes(uid))) {
    record("attachment", uid);
    sql.run("UPDATE attachments SET delete_time = ? WHERE id = ?", [now, id]);
  }
  uids.forEach((uid, position) => {
    const { id, note_id } = requireAnyAttachment(sql, note.authorId, uid);
    record("attachment", uid);
    sql.run("UPDATE attachments SET note_id = ?, position = ?, delete_time = NULL WHERE id = ?", [
      note.id,
      position,
      id,
    ]);
    if (note_id !== note.id) touchNote(transaction, note_id);
  });
  return true;
}

export function appendAttachment(transaction: Transaction, { id, uid }: Ref, noteId: number): void {
  transaction.record("attachment", uid);
  transaction.sql.run(
    `UPDATE attachments SET note_id = ?1, position = (SELECT coalesce(max(position) + 1, 0) FROM attachments WHERE note_id = ?1)
     WHERE id = ?2`,
    [noteId, id],
  );
  touchNote(transaction, noteId);
}

/** In the trash an attachment remembers its note, so that it can go back there. */
export function setTrashed(transaction: Transaction, { id, uid, note_id }: AttachmentRow, trashed: boolean): void {
  transaction.record("attachment", uid);
  transaction.sql.run("UPDATE attachments SET delete_time = ? WHERE id = ?", [trashed ? transaction.now : null, id]);
  touchNote(transaction, note_id);
}

/** The file itself is swept once no attachment has it. */
export function eraseAttachment({ sql, record }: Transaction, { id, uid }: Ref): void {
  record("attachment", uid, { erased: true });
  sql.run("DELETE FROM attachments WHERE id = ?", [id]);
}

/** In SQL: the row id of the note that can best take over the attachment `a`, among those that show it and pass `test`. */
export const heirAmong = (test: string) => `(SELECT shower.id ${showersWhere(test)}
  ORDER BY shower.state = 'DELETED', shower.is_protected, shower.uid)`;

/** An erased note's attachments go with it, except those that another note of its author's still shows. */
export function releaseAttachments(transaction: Transaction, noteId: number): void {
  const attachments = transaction.sql.all<Ref & { heir: number | null }>(
    `SELECT id, uid, ${heirAmong("shower.id != ?1")} AS heir FROM attachments a WHERE note_id = ?1`,
    [noteId],
  );
  for (const attachment of attachments) {
    if (attachment.heir === null) eraseAttachment(transaction, attachment);
    else appendAttachment(transaction, attachment, attachment.heir);
  }
}

/** A note is shown with its attachments and found by their names, so it changes when they do. */
export function touchNote(transaction: Transaction, noteId: number | null): void {
  const { sql, record } = transaction;
  if (noteId === null) return;
  const note = noteById(sql, noteId);
  sql.run("UPDATE notes SET clock = ? WHERE id = ?", [record("note", note.uid, hintsOf(note)), noteId]);
  deriveNote(transaction, noteId, readBody(sql, noteId));
}
