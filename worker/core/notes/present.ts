import { noteName, userName } from "../../contract/ids.ts";
import type { Note } from "../../contract/notes.ts";
import { formatTime } from "../../contract/wire.ts";
import { attachmentsOf, presentAttachment } from "../attachments/rows.ts";
import type { Actor } from "../http/route.ts";
import { one, type Sql } from "../store/sql.ts";
import { BODY_COLUMNS, etagOf, NOTE_COLUMNS, type NoteBody, type NoteRow, requireAnyNote } from "./rows.ts";

interface WholeNote extends NoteRow, NoteBody {
  username: string;
  tags: string;
  heading: string;
  snippet: string;
  has_link: number;
  has_code: number;
  has_task_list: number;
  has_incomplete_tasks: number;
}

const WHOLE_NOTE = `
  SELECT ${NOTE_COLUMNS}, u.username, ${BODY_COLUMNS},
    f.tags, f.heading, f.snippet, f.has_link, f.has_code, f.has_task_list, f.has_incomplete_tasks
  FROM notes n
  JOIN users u ON u.id = n.author_id
  JOIN note_bodies b ON b.note_id = n.id
  JOIN note_facts f ON f.note_id = n.id
  WHERE n.id = ?`;

/** A retried write is answered with the note as it is now, even if it has since been trashed. */
export const replyWithNote = (sql: Sql, actor: Actor, uid: string) =>
  presentNote(sql, requireAnyNote(sql, actor, uid).id);

/** A note as the wire shows it. */
export function presentNote(sql: Sql, id: number): Note {
  const row = one<WholeNote>(sql, WHOLE_NOTE, [id]);
  return {
    name: noteName(row.uid),
    state: row.state,
    creator: userName(row.username),
    createTime: formatTime(row.createTime),
    updateTime: formatTime(row.updateTime),
    deleteTime: row.deleteTime === null ? undefined : formatTime(row.deleteTime),
    title: row.title,
    content: row.content,
    visibility: row.visibility,
    tags: JSON.parse(row.tags),
    pinned: row.pinned === 1,
    attachments: attachmentsOf(sql, id).map(presentAttachment),
    relations: [],
    reactions: [],
    property: {
      hasLink: row.has_link === 1,
      hasTaskList: row.has_task_list === 1,
      hasCode: row.has_code === 1,
      hasIncompleteTasks: row.has_incomplete_tasks === 1,
      title: row.heading,
    },
    snippet: row.snippet,
    location: row.location === null ? undefined : JSON.parse(row.location),
    frontMatter: row.frontMatter || undefined,
    sourcePath: row.sourcePath || undefined,
    etag: etagOf(row),
  };
}
