import { ApiError } from "../../contract/errors.ts";
import { MAX_CONTENT_BYTES } from "../../contract/limits.ts";
import type { Location, Visibility } from "../../contract/notes.ts";
import { setAttachments } from "../attachments/links.ts";
import type { Actor } from "../http/route.ts";
import { keepRevisionIfDue } from "../revisions/keep.ts";
import { one, type Sql } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { withTagCounts } from "../tags/counts.ts";
import { deriveNote } from "./derive.ts";
import { type NoteBody, type NoteRow, readBody } from "./rows.ts";

/** A field that is left out stays as it is. */
export interface NoteFields {
  title?: string;
  content?: string;
  location?: Location | null;
  visibility?: Visibility;
  state?: "NORMAL" | "ARCHIVED";
  pinned?: boolean;
  createTime?: number;
  updateTime?: number;
  attachments?: { name: string }[];
}

const EMPTY_BODY: NoteBody = { title: "", location: null, content: "" };

export function createNote(transaction: Transaction, author: Actor, uid: string, fields: NoteFields): void {
  const { sql, now, record } = transaction;
  if (sql.get("SELECT 1 FROM notes WHERE uid = ?", [uid])) {
    throw new ApiError("alreadyExists", `A note with the id "${uid}" already exists.`);
  }
  const createTime = fields.createTime ?? now;
  const { id } = one<{ id: number }>(
    sql,
    `INSERT INTO notes (uid, author_id, state, visibility, pinned, create_time, update_time, clock)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING id`,
    [
      uid,
      author.id,
      fields.state ?? "NORMAL",
      fields.visibility ?? "PRIVATE",
      Number(fields.pinned ?? false),
      createTime,
      fields.updateTime ?? createTime,
      record("note", uid),
    ],
  );
  const note = { id, authorId: author.id };
  if (fields.attachments) setAttachments(transaction, note, fields.attachments);
  withTagCounts(sql, note, () => writeBody(sql, id, withFields(EMPTY_BODY, fields)));
}

export function updateNote(transaction: Transaction, note: NoteRow, fields: NoteFields): void {
  const { sql, now, record } = transaction;
  const oldBody = readBody(sql, note.id);
  const body = withFields(oldBody, fields);
  const rewritten = body.title !== oldBody.title || body.content !== oldBody.content;
  const reattached = !!fields.attachments && setAttachments(transaction, note, fields.attachments);
  const edited = differs(body, oldBody) || reattached;
  const row = {
    state: fields.state ?? note.state,
    visibility: fields.visibility ?? note.visibility,
    pinned: Number(fields.pinned ?? note.pinned),
    createTime: fields.createTime ?? note.createTime,
    updateTime: fields.updateTime ?? (edited ? now : note.updateTime),
  };
  if (!edited && !differs(row, note)) return;
  if (rewritten) {
    keepRevisionIfDue(transaction, note, oldBody, body);
    sql.run("UPDATE notes SET edit_time = ? WHERE id = ?", [now, note.id]);
  }
  withTagCounts(sql, note, () => {
    sql.run(
      "UPDATE notes SET state = ?, visibility = ?, pinned = ?, create_time = ?, update_time = ?, clock = ? WHERE id = ?",
      [row.state, row.visibility, row.pinned, row.createTime, row.updateTime, record("note", note.uid), note.id],
    );
    if (edited) writeBody(sql, note.id, body);
  });
}

function withFields(body: NoteBody, { title, content, location }: NoteFields): NoteBody {
  return {
    title: title ?? body.title,
    content: content ?? body.content,
    location: location === undefined ? body.location : location && JSON.stringify(location),
  };
}

function writeBody(sql: Sql, noteId: number, body: NoteBody): void {
  const bytes = new TextEncoder().encode(body.content).length;
  if (bytes > MAX_CONTENT_BYTES) {
    throw new ApiError(
      "invalid",
      `The note is too long: its content has ${bytes} bytes, and the limit is 5 MB (${MAX_CONTENT_BYTES} bytes).`,
    );
  }
  sql.run("INSERT OR REPLACE INTO note_bodies (note_id, title, location, content) VALUES (?, ?, ?, ?)", [
    noteId,
    body.title,
    body.location,
    body.content,
  ]);
  deriveNote(sql, noteId, body);
}

const differs = <Fields extends object>(next: Fields, current: NoInfer<Fields>) =>
  (Object.keys(next) as (keyof Fields)[]).some((key) => next[key] !== current[key]);
