import { ApiError } from "../../../contract/errors.ts";
import type { Hints } from "../../../contract/events.ts";
import { message } from "../../../contract/message.ts";
import type { NoteState, Visibility } from "../../../contract/notes.ts";
import type { Actor } from "../../kernel/actor.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { refusalOf } from "../access/readable.ts";
import { CONTENT_FIELDS, type NoteField, ROW_FIELDS, type StoredValues } from "../note-fields.ts";

export interface NoteRow {
  id: number;
  uid: string;
  authorId: number;
  state: NoteState;
  visibility: Visibility;
  pinned: number;
  createTime: number;
  updateTime: number;
  deleteTime: number | null;
  editTime: number | null;
  /** The wire id of the note that it is a comment on. */
  commentOn: string | null;
  /** Of a comment: the widest circle that its author has let read it. */
  audience: Visibility;
  isProtected: number;
  clock: number;
}

export type NoteKey = Pick<NoteRow, "id" | "uid">;

export type NoteBody = StoredValues;

export const NOTE_COLUMNS = `n.id, n.uid, n.author_id AS authorId, n.state, n.visibility, n.pinned,
  n.create_time AS createTime, n.update_time AS updateTime, n.delete_time AS deleteTime, n.edit_time AS editTime,
  n.comment_on AS commentOn, n.audience, n.is_protected AS isProtected, n.clock`;

/** JSON that damage has broken reads as empty, so that the note can still be listed and repaired. Its checksum tells of the damage. */
function valueIn(table: string, { column, isJson }: NoteField): string {
  const value = `${table}.${column}`;
  return isJson ? `iif(json_valid(${value}), ${value}, NULL)` : value;
}

const columnsOf = (table: string, fields: NoteField[]) =>
  fields.map((field) => `${valueIn(table, field)} AS ${field.name}`).join(", ");

/** For a query of `notes n` and `note_bodies b`. */
export const BODY_COLUMNS = `${columnsOf("n", ROW_FIELDS)}, ${columnsOf("b", CONTENT_FIELDS)}`;

/** The same, with the long fields empty. */
export const BRIEF_BODY_COLUMNS = [
  columnsOf("n", ROW_FIELDS),
  ...CONTENT_FIELDS.map((field) => `${field.isLong ? "''" : valueIn("b", field)} AS ${field.name}`),
].join(", ");

export const etagOf = (note: NoteRow) => note.clock.toString(36);

/** A request that names no etag builds on whatever is stored. */
export function requireEtag(note: NoteRow, etag?: string): void {
  if (etag && etag !== etagOf(note)) {
    throw new ApiError("conflict", message("note.stale", "The note has changed since it was read: the etag is stale."));
  }
}

/** For the announcement of a change to a note, from its row as it was before. */
export const hintsOf = ({ state, visibility, commentOn }: NoteRow): Hints => ({
  ...(state === "NORMAL" && visibility !== "PRIVATE" && { wasShared: true }),
  ...(commentOn && { commentOn }),
});

/** The actor's note, wherever it is, the trash included. */
export const findNote = (sql: Sql, actor: Pick<Actor, "id">, uid: string) =>
  sql.get<NoteRow>(`SELECT ${NOTE_COLUMNS} FROM notes n WHERE uid = ? AND author_id = ?`, [uid, actor.id]);

export function requireAnyNote(sql: Sql, actor: Pick<Actor, "id">, uid: string): NoteRow {
  const note = findNote(sql, actor, uid);
  if (!note) throw refusalOf(sql, actor, uid);
  return note;
}

export function requireNote(sql: Sql, actor: Pick<Actor, "id">, uid: string): NoteRow {
  const note = requireAnyNote(sql, actor, uid);
  if (note.state === "DELETED") {
    throw new ApiError(
      "notFound",
      message("note.in-trash", 'Note "{id}" was not found: it is in the trash.', { id: uid }),
    );
  }
  return note;
}

export const noteById = (sql: Sql, id: number) =>
  one<NoteRow>(sql, `SELECT ${NOTE_COLUMNS} FROM notes n WHERE id = ?`, [id]);

export const readBody = (sql: Sql, noteId: number) =>
  one<NoteBody>(sql, `SELECT ${BODY_COLUMNS} FROM notes n JOIN note_bodies b ON b.note_id = n.id WHERE n.id = ?`, [
    noteId,
  ]);

/** Whoever's it is. */
export const noteByUid = (sql: Sql, uid: string) =>
  sql.get<NoteRow>(`SELECT ${NOTE_COLUMNS} FROM notes n WHERE uid = ?`, [uid]);

export const authorOf = (sql: Sql, uid: string) =>
  sql.get<{ id: number }>("SELECT author_id AS id FROM notes WHERE uid = ?", [uid])?.id;
