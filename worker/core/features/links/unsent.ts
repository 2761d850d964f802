import type { Sql } from "../../kernel/sql/sql.ts";
import { analyzeText } from "../../kernel/text/parse-text.ts";
import { linkOf } from "../../model/attributes/rows.ts";
import { namesIn } from "../../model/links/derive.ts";
import { NOTE_COLUMNS, type NoteRow } from "../../model/notes/rows.ts";
import { UNSEEN } from "../../model/replica/just-sent.ts";
import type { NoteState } from "../../model/write/sync-state.ts";
import { targetsInFilter, targetsInSearch } from "../views/named-notes.ts";
import { listSavedSearches } from "../views/saved-searches.ts";
import { listViews, type ViewRow } from "../views/views.ts";

/** On a linked device: which links the server knew of before this device's latest changes. */

export const hasUnsentChanges = (sql: Sql) => !!sql.get("SELECT 1 FROM pending");

/** A record as the server has it, if it does. `SAME` if it has not changed here since. */
function sentState<State>(sql: Sql, kind: "note" | "view", uid: string): State | "SAME" | undefined {
  const row = sql.get<{ state: string | null }>(
    `SELECT base ->> '$.state' AS state FROM ${UNSEEN} WHERE kind = ? AND uid = ?`,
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
       AND NOT EXISTS (SELECT 1 FROM ${UNSEEN} WHERE kind = 'note' AND uid = n.uid AND base IS NULL)`,
    [authorId],
  );
  if (hasProtectedNote || listViews(sql, authorId).some((view) => isSentInView(sql, view, link))) return true;
  return notesLinkingAs(sql, authorId, link).some(({ uid }) => {
    const state = serverStateOf(sql, uid);
    return state === "SAME" || (!!state && linksIn(state).has(link));
  });
}

/** The keys of a version's links, relations and search terms. */
export function linksIn(state: NoteState): Set<string> {
  const links = state.type === "SEARCH" ? targetsInSearch(state.content) : new Map(analyzeText(state).analysis.links);
  const relations = state.attributes.filter(({ type }) => type === "RELATION").map(({ value }) => linkOf(value));
  return new Set([...links.keys(), ...relations]);
}

export function rankIn(state: NoteState, link: string): number | undefined {
  if (state.trash) return undefined;
  // Only a note with no title goes by its heading.
  const { analysis } = analyzeText(state.title ? { ...state, content: "" } : state);
  return namesIn({ body: state, analysis, attributes: state.attributes }).get(link);
}
