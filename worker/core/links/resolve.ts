import { idOf, noteName } from "../../contract/ids.ts";
import { isIdLink } from "../../contract/markdown/wiki-links.ts";
import type { NoteRow } from "../notes/rows.ts";
import type { Sql } from "../store/sql.ts";

/** Links are looked up when they are read, so one that is written before its note needs no mending later. */

export type Linkable = Pick<NoteRow, "id" | "uid" | "authorId">;

const IS_THERE = "n.author_id = ? AND n.state != 'DELETED'";

/** The row id of the note that a link's key leads to. */
export function resolveLink(sql: Sql, authorId: number, link: string): number | undefined {
  const query = isIdLink(link)
    ? `SELECT id FROM notes n WHERE uid = ? AND ${IS_THERE}`
    : `SELECT id FROM note_names m CROSS JOIN notes n ON n.id = m.note_id WHERE link = ? AND ${IS_THERE}
       ORDER BY m.rank, m.note_id LIMIT 1`;
  return sql.get<{ id: number }>(query, [isIdLink(link) ? idOf(link) : link, authorId])?.id;
}

/** The keys of all links that lead to a note. */
export function linksTo(sql: Sql, note: Linkable): string[] {
  const names = sql.all<{ link: string }>("SELECT link FROM note_names WHERE note_id = ?", [note.id]);
  const won = names.map(({ link }) => link).filter((link) => resolveLink(sql, note.authorId, link) === note.id);
  return [noteName(note.uid), ...won];
}

/** The notes that a note links to: by its relations, and then by the first `limit` links of its text. */
export function outgoingIds(sql: Sql, note: Linkable, limit = -1): number[] {
  const links = sql.all<{ link: string }>(
    `SELECT * FROM (SELECT comparable AS link FROM attributes WHERE note_id = ?1 AND +type = 'RELATION' ORDER BY id)
     UNION ALL SELECT * FROM (SELECT link FROM note_links WHERE note_id = ?1 ORDER BY id LIMIT ?2)`,
    [note.id, limit],
  );
  const ids = links.flatMap(({ link }) => resolveLink(sql, note.authorId, link) ?? []);
  return [...new Set(ids)].filter((id) => id !== note.id);
}

export interface Incoming {
  id: number;
  context: string;
  key: string;
}

/** The notes that link to a note by any of `links`, newest first, from below the row id `below`. */
export function incoming(
  sql: Sql,
  note: Linkable,
  limit: number,
  { below = Number.MAX_SAFE_INTEGER, links = linksTo(sql, note) } = {},
): Incoming[] {
  const from = (columns: string, source: string) => `SELECT * FROM (
    SELECT n.id, ${columns} FROM ${source} AND l.note_id < ?2 AND n.id = l.note_id AND n.id != ?3
      AND n.author_id = ?4 AND n.state != 'DELETED' GROUP BY l.note_id ORDER BY l.note_id DESC LIMIT ?5)`;
  const query = `
    ${from("'' AS context, l.key", "attributes l CROSS JOIN notes n WHERE l.type = 'RELATION' AND l.comparable = ?1")}
    UNION ALL ${from("l.context, ''", "note_links l CROSS JOIN notes n WHERE l.link = ?1")}`;
  const rows = links.flatMap((link) => sql.all<Incoming>(query, [link, below, note.id, note.authorId, limit]));
  return [...new Map(rows.map((row) => [row.id, row])).values()].sort((a, b) => b.id - a.id).slice(0, limit);
}
