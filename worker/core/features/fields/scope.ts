import { foldKey, TEMPLATE, TEMPLATE_CHOICES } from "../../../contract/attribute-keys.ts";
import type { NoteSet } from "../../../contract/search/condition.ts";
import { type Fragment, fragment, type Sql, select } from "../../kernel/sql/sql.ts";
import { among, childrenOf, settled, union } from "../../model/search/sets.ts";

/** Where a field is defined. */
export interface Definition {
  noteId: number;
  authorId: number;
  inheritable: boolean;
}

/** A template that has no definition of its own to go by, and gives values to notes that have the field. */
export interface Lender {
  noteId: number;
  /** It gives them to other notes too. */
  isShared: boolean;
}

/**
 * The note that defines a field, its instances, and all below them if the field is handed down. Unlike inheritance, this goes
 * through the trash, whose notes may come back.
 */
export function scopeOf(sql: Sql, { noteId, authorId, inheritable }: Definition): NoteSet {
  const local = settled(
    sql,
    fragment`
      WITH RECURSIVE instances (id, uid) AS (
        SELECT id, uid FROM notes WHERE id = ${noteId} UNION
        SELECT n.id, n.uid FROM instances lender
        CROSS JOIN attributes t ON t.folded_key = ${TEMPLATE} AND t.type = 'RELATION' AND t.comparable = 'memos/' || lender.uid
        CROSS JOIN notes n ON n.id = t.note_id AND n.author_id = ${authorId})
      SELECT id FROM instances`,
  );
  if (!inheritable) return among(local);
  const parents = fragment`
    WITH RECURSIVE branches (id) AS (
      ${local} UNION
      SELECT p.note_id FROM branches b CROSS JOIN placements p INDEXED BY placements_of_branches
      WHERE p.parent_id = b.id AND p.is_branch = 1)
    SELECT id FROM branches`;
  return union(among(local), childrenOf(settled(sql, parents)));
}

/** Selects as `id` the author's notes `n` that pass a test and have an attribute `a` with this key. */
export const notesWithKey = (authorId: number, key: string, test: Fragment) => fragment`
  SELECT DISTINCT n.id FROM attributes a CROSS JOIN notes n ON n.id = a.note_id
  WHERE a.folded_key = ${foldKey(key)} AND n.author_id = ${authorId} AND ${test}`;

export const isAny = (sql: Sql, query: Fragment) => select(sql, fragment`SELECT 1 FROM (${query}) LIMIT 1`).length > 0;

export const idsOf = (sql: Sql, query: Fragment) => select<{ id: number }>(sql, query).map(({ id }) => id);

/** Those that are chosen for new notes count, though they may have no instance yet. */
export function lendersTo(sql: Sql, authorId: number, scope: NoteSet, key: string): Lender[] {
  const keys = JSON.stringify([TEMPLATE, ...TEMPLATE_CHOICES]);
  const rows = select<{ noteId: number; isUsed: number; isShared: number }>(
    sql,
    fragment`
      SELECT lender.id AS noteId, max(${scope.test}) AS isUsed, max(NOT ${scope.test}) AS isShared
      FROM (${notesWithKey(authorId, key, fragment`NOT ${scope.test}`)}) outside
      CROSS JOIN notes lender ON lender.id = outside.id
      CROSS JOIN attributes t ON t.type = 'RELATION' AND t.comparable = 'memos/' || lender.uid
        AND +t.folded_key IN (SELECT value FROM json_each(${keys}))
      CROSS JOIN notes n ON n.id = t.note_id AND n.author_id = ${authorId}
      GROUP BY lender.id`,
  );
  return rows.filter(({ isUsed }) => isUsed).map(({ noteId, isShared }) => ({ noteId, isShared: !!isShared }));
}
