import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { narrower, type Visibility } from "../../../contract/notes.ts";
import type { Caller, Reader } from "../../kernel/actor.ts";
import { fragment, raw, type Sql, select } from "../../kernel/sql/sql.ts";
import { readable, refusalOf } from "../access/readable.ts";
import { userById } from "../users/users.ts";
import { findNote, NOTE_COLUMNS, type NoteRow, requireNote } from "./rows.ts";

export const findReadable = (sql: Sql, reader: Reader, uid: string): NoteRow | undefined =>
  select<NoteRow>(
    sql,
    fragment`SELECT ${raw(NOTE_COLUMNS)} FROM notes n WHERE uid = ${uid} AND ${readable(reader)}`,
  )[0];

export function requireReadable(sql: Sql, reader: Reader, uid: string): NoteRow {
  const note = findReadable(sql, reader, uid);
  if (note) return note;
  // An author is told if their note is in the trash.
  if (findNote(sql, reader, uid)) requireNote(sql, reader, uid);
  throw refusalOf(sql, reader, uid);
}

/** The caller's own note, or for an admin, any that they can read. A device only mirrors those of the server's other members. */
export function requireEditable(sql: Sql, caller: Caller, uid: string): NoteRow {
  const note = caller.role === "ADMIN" && findReadable(sql, caller, uid);
  return note && (note.authorId === caller.id || !userById(sql, note.authorId).is_remote)
    ? note
    : requireNote(sql, caller, uid);
}

/** An admin may hide a note, but not publish it. What they send for another's comment is ignored. */
export function refuseWideningOthers(caller: Caller, note: NoteRow, visibility: Visibility): void {
  if (note.authorId === caller.id || note.commentOn || narrower(note.visibility, visibility) === visibility) return;
  throw new ApiError("forbidden", message("note.only-author-shares", "Only its author can give a note more readers."));
}
