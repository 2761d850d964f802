import { noteName, ROOT } from "../../../contract/ids.ts";
import type { Placement } from "../../../contract/tree.ts";
import type { Reader } from "../../kernel/actor.ts";
import { type Fragment, fragment, raw, type Sql, select } from "../../kernel/sql/sql.ts";
import { canRead, readable } from "../access/readable.ts";

export interface PlacementRow {
  id: number;
  uid: string;
  noteId: number;
  noteUid: string;
  /** Both are `null` at the top of the tree. */
  parentId: number | null;
  parentUid: string | null;
  position: string;
  prefix: string;
}

export const SELECT_PLACEMENTS = `
  SELECT p.id, p.uid, p.note_id AS noteId, n.uid AS noteUid, p.parent_id AS parentId, parent.uid AS parentUid,
    p.position, p.prefix
  FROM placements p CROSS JOIN notes n ON n.id = p.note_id LEFT JOIN notes parent ON parent.id = p.parent_id`;

/** A short list, and quicker to test against than each note's row. */
export const IN_TRASH = raw("SELECT id FROM notes WHERE delete_time IS NOT NULL");

/** Oldest first, with those under a note in the trash. */
export const allPlacementsOf = (sql: Sql, noteId: number) =>
  sql.all<PlacementRow>(`${SELECT_PLACEMENTS} WHERE p.note_id = ? ORDER BY p.id`, [noteId]);

/** Oldest first. */
export const placementsOf = (sql: Sql, noteId: number) =>
  sql.all<PlacementRow>(`${SELECT_PLACEMENTS} WHERE p.note_id = ? AND parent.delete_time IS NULL ORDER BY p.id`, [
    noteId,
  ]);

/** Another reader sees only those under a note that they can read. */
export const visiblePlacements = (sql: Sql, reader: Reader, note: { authorId: number }, placements: PlacementRow[]) =>
  reader.id === note.authorId
    ? placements
    : placements.filter(({ parentId }) => parentId && canRead(sql, reader, parentId));

export const parentIds = (sql: Sql, noteId: number) =>
  placementsOf(sql, noteId).flatMap(({ parentId }) => parentId ?? []);

/** In order, without those in the trash. */
export const childPlacements = (
  sql: Sql,
  authorId: number,
  parentId: number | null,
  limit = -1,
  reader: Reader = { id: authorId },
) =>
  select<PlacementRow>(
    sql,
    fragment`${raw(SELECT_PLACEMENTS)} WHERE p.parent_id IS ${parentId} AND n.author_id = ${authorId} AND ${readable(reader)}
      ORDER BY p.position, p.note_id LIMIT ${limit}`,
  );

/** Selects as `id` a note and all below it, short of the trash. */
export const subtreeOf = (noteId: number): Fragment => fragment`
  WITH RECURSIVE subtree (id) AS (
    SELECT ${noteId} UNION
    SELECT p.note_id FROM subtree s CROSS JOIN placements p ON p.parent_id = s.id WHERE p.note_id NOT IN (${IN_TRASH}))
  SELECT id FROM subtree`;

export const presentPlacement = ({ uid, noteUid, parentUid, prefix, position }: PlacementRow): Placement => ({
  name: `${noteName(noteUid)}/placements/${uid}`,
  memo: noteName(noteUid),
  parent: parentUid === null ? ROOT : noteName(parentUid),
  prefix,
  position,
});

/** Selects as `id` the notes of `tops` and those below them that have children, short of the trash and of `stops`. */
export const branchesBelow = (tops: Fragment, stops = IN_TRASH): Fragment => fragment`
  WITH RECURSIVE branches (id) AS (
    SELECT id FROM (${tops}) WHERE id NOT IN (${IN_TRASH}) UNION
    SELECT p.note_id FROM branches b CROSS JOIN placements p INDEXED BY placements_of_branches
    WHERE p.parent_id = b.id AND p.is_branch = 1 AND p.note_id NOT IN (${IN_TRASH} UNION ALL ${stops}))
  SELECT id FROM branches`;

/** A common table expression: the note `?1`, the live notes above it, and NULL if one of them is at the top. */
export const LIVE_ABOVE = `above (id) AS (
  SELECT ?1 UNION
  SELECT p.parent_id FROM above a CROSS JOIN placements p ON p.note_id = a.id LEFT JOIN notes parent ON parent.id = p.parent_id
  WHERE parent.delete_time IS NULL)`;

/** Whether a chain of live parents leads from the note to the top. */
export const isInTree = (sql: Sql, noteId: number) =>
  !!sql.get(`WITH RECURSIVE ${LIVE_ABOVE} SELECT 1 FROM above WHERE id IS NULL`, [noteId]);

/** Whether such a chain would, if the notes that went to the trash after `clock` were live. */
export const wasInTreeAt = (sql: Sql, noteId: number, clock: number) =>
  !!sql.get(
    `WITH RECURSIVE above (id) AS (
       SELECT ?1 UNION
       SELECT p.parent_id FROM above a CROSS JOIN placements p ON p.note_id = a.id LEFT JOIN notes parent ON parent.id = p.parent_id
       WHERE parent.delete_time IS NULL OR parent.clock > ?2)
     SELECT 1 FROM above WHERE id IS NULL`,
    [noteId, clock],
  );

/**
 * Whether the trash has left a note without its place. For one that was in the tree, a parent outside the tree is no place.
 * Any other only needs a live parent.
 */
export function hasLostPlace(sql: Sql, noteId: number, { wasInTree }: { wasInTree: boolean }): boolean {
  return wasInTree ? !isInTree(sql, noteId) : placementsOf(sql, noteId).length === 0;
}
