import type { Sql } from "../../kernel/sql/sql.ts";
import { analyzeText } from "../../kernel/text/parse-text.ts";
import { linkOf } from "../../model/attributes/rows.ts";
import { NOTE_COLUMNS, type NoteRow } from "../../model/notes/rows.ts";
import type { NoteState } from "../../model/write/state.ts";

/** On a linked device: which links the server knows of. */

export const hasUnsentChanges = (sql: Sql) => !!sql.get("SELECT 1 FROM pending");

/** A note as the server has it, if it does. `SAME` if it has not changed here since. */
export function serverStateOf(sql: Sql, uid: string): NoteState | "SAME" | undefined {
  const row = sql.get<{ state: string | null }>(
    "SELECT base ->> '$.state' AS state FROM pending WHERE kind = 'note' AND uid = ?",
    [uid],
  );
  if (!row) return "SAME";
  return row.state ? JSON.parse(row.state) : undefined;
}

/** An author's notes that have a link or a relation with this key. */
export const notesLinkingAs = (sql: Sql, authorId: number, link: string) =>
  sql.all<NoteRow>(
    `SELECT ${NOTE_COLUMNS} FROM notes n WHERE +n.author_id = ?2 AND n.id IN (
       SELECT note_id FROM note_links WHERE link = ?1
       UNION SELECT note_id FROM attributes WHERE type = 'RELATION' AND comparable = ?1)`,
    [link, authorId],
  );

export function isLinkedOnServer(sql: Sql, authorId: number, link: string): boolean {
  return notesLinkingAs(sql, authorId, link).some(({ uid }) => {
    const state = serverStateOf(sql, uid);
    return state === "SAME" || (!!state && hasLink(state, link));
  });
}

function hasLink(state: NoteState, link: string): boolean {
  const isRelated = state.attributes.some(({ type, value }) => type === "RELATION" && linkOf(value) === link);
  return isRelated || new Map(analyzeText(state).analysis.links).has(link);
}
