import type { NoteSet } from "../../../contract/search/condition.ts";
import { type Fragment, fragment, join, one, type Sql } from "../../kernel/sql/sql.ts";
import { orPartlyIndexed } from "../../kernel/text/grams.ts";
import { unindexedNotes } from "../content/search.ts";

/** Runs a query for row ids now, and gives a query that merely repeats them. */
export function settled(sql: Sql, ids: Fragment): Fragment {
  const { text, params } = fragment`SELECT json_group_array(id) AS list FROM (${ids})`;
  return fragment`SELECT value AS id FROM json_each(${one<{ list: string }>(sql, text, params).list})`;
}

/** The notes that are filed directly under any of `parents`. */
export const childrenOf = (parents: Fragment): NoteSet => ({
  test: fragment`EXISTS (SELECT 1 FROM placements WHERE note_id = n.id AND +parent_id IN (${parents}))`,
  members: fragment`SELECT note_id AS id FROM (${parents}) parent CROSS JOIN placements ON parent_id = parent.id`,
});

export const among = (ids: Fragment): NoteSet => ({ test: fragment`+n.id IN (${ids})`, members: ids });

/** Those of a set that pass a test on `n`, which may use its id alone. */
export const narrowed = (set: NoteSet, test: Fragment): NoteSet => ({
  test: fragment`(${set.test} AND ${test})`,
  members: fragment`SELECT id FROM (${set.members}) n WHERE ${test}`,
});

export const union = (...sets: NoteSet[]): NoteSet => ({
  test: fragment`(${join(
    sets.map(({ test }) => test),
    " OR ",
  )})`,
  members: join(
    sets.map(({ members }) => members),
    " UNION ALL ",
  ),
});

/** A table of the `rowid`s of the notes that may match a query of the index. */
export function candidates(sql: Sql, match: string): Fragment {
  const indexed = fragment`note_grams(${orPartlyIndexed(match)})`;
  const others = unindexedNotes(sql);
  return others ? fragment`(SELECT rowid FROM ${indexed} UNION ALL ${others})` : indexed;
}
