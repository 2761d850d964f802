import type { Sql } from "../../kernel/sql/sql.ts";
import { analyzeText } from "../../kernel/text/parse-text.ts";
import { linkOf } from "../../model/attributes/rows.ts";
import { NOTE_COLUMNS, type NoteRow } from "../../model/notes/rows.ts";
import type { NoteState } from "../../model/write/sync-state.ts";
import { targetsInFilter, targetsInSearch } from "../views/named-notes.ts";
import { listSavedSearches } from "../views/saved-searches.ts";
import { listViews, type ViewRow } from "../views/views.ts";

/** On a linked device: which links the server knows of. */

export const hasUnsentChanges = (sql: Sql) => !!sql.get("SELECT 1 FROM pending");

/** A record as the server has it, if it does. `SAME` if it has not changed here since. */
function sentState<State>(sql: Sql, kind: "note" | "view", uid: string): State | "SAME" | undefined {
  const row = sql.get<{ state: string | null }>(
    "SELECT base ->> '$.state' AS state FROM pending WHERE kind = ? AND uid = ?",
    [kind, uid],
  );
  if (!row) return "SAME";
  return row.state ? JSON.parse(row.state) : undefined;
}

export const serverStateOf = (sql: Sql, uid: string) => sentState<NoteState>(sql, "note", uid);

/** Whether a view names a note by this key, both here and on the server. */
export function isSentInView(sql: Sql, view: ViewRow, link: string): boolean {
  if (!targetsInFilter(view.filter).has(link)) return false;
  const sent = sentState<ViewRow>(sql, "view", view.uid);
  return sent === "SAME" || (!!sent && targetsInFilter(sent.filter).has(link));
}

/** An author's notes that have a link, a relation or a search term with this key. */
export function notesLinkingAs(sql: Sql, authorId: number, link: string): NoteRow[] {
  const searches = listSavedSearches(sql, authorId).filter(({ search }) => targetsInSearch(search).has(link));
  return sql.all<NoteRow>(
    `SELECT ${NOTE_COLUMNS} FROM notes n WHERE +n.author_id = ?2 AND n.id IN (
       SELECT note_id FROM note_links WHERE link = ?1
       UNION SELECT note_id FROM attributes WHERE type = 'RELATION' AND comparable = ?1
       UNION SELECT value FROM json_each(?3))`,
    [link, authorId, JSON.stringify(searches.map(({ noteId }) => noteId))],
  );
}

/** Sync cannot read a protected note, which may so have any link. */
export function mayBeLinkedOnServer(sql: Sql, authorId: number, link: string): boolean {
  const hasProtectedNote = sql.get(
    `SELECT 1 FROM notes n WHERE n.author_id = ? AND n.is_protected = 1
       AND NOT EXISTS (SELECT 1 FROM pending WHERE kind = 'note' AND uid = n.uid AND base IS NULL)`,
    [authorId],
  );
  if (hasProtectedNote || listViews(sql, authorId).some((view) => isSentInView(sql, view, link))) return true;
  return notesLinkingAs(sql, authorId, link).some(({ uid }) => {
    const state = serverStateOf(sql, uid);
    return state === "SAME" || (!!state && hasLink(state, link));
  });
}

function hasLink(state: NoteState, link: string): boolean {
  if (state.attributes.some(({ type, value }) => type === "RELATION" && linkOf(value) === link)) return true;
  const links = state.type === "SEARCH" ? targetsInSearch(state.content) : new Map(analyzeText(state).analysis.links);
  return links.has(link);
}
