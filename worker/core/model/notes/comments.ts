import type { Reader } from "../../kernel/actor.ts";
import { fragment, type Sql, select } from "../../kernel/sql/sql.ts";
import { readable } from "../access/readable.ts";
import type { NoteKey } from "./rows.ts";

const thread = (reader: Reader, { uid }: NoteKey) =>
  fragment`notes n WHERE n.comment_on = ${uid} AND +n.state = 'NORMAL' AND ${readable(reader)}`;

/** Newest first. By time, because sync can bring an old one after new ones. */
export const commentsOn = (sql: Sql, reader: Reader, note: NoteKey, { limit = -1, below = Number.MAX_SAFE_INTEGER }) =>
  select<NoteKey>(
    sql,
    fragment`SELECT n.id, n.uid FROM ${thread(reader, note)} 
      AND coalesce((n.create_time, n.id) < (SELECT create_time, id FROM notes WHERE id = ${below}), n.id < ${below})
      ORDER BY n.create_time DESC, n.id DESC LIMIT ${limit}`,
  );

export const commentCount = (sql: Sql, reader: Reader, note: NoteKey) =>
  select<{ count: number }>(sql, fragment`SELECT count(*) AS count FROM ${thread(reader, note)}`)[0]?.count ?? 0;
