import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { NoteKey } from "../notes/rows.ts";
import { hasLostPlace, type PlacementRow, SELECT_PLACEMENTS } from "../tree/rows.ts";
import { addPlacement, hasChildren, removePlacement } from "../write/placements.ts";

/*
 * A note whose parents are all gone gets a stand-in placement at the top of the tree. It keeps the placement under a parent
 * in the trash, and goes back there when that parent is restored. The stand-in's id is made from that placement's, which ties
 * the two together in an archive and on every device.
 */

const standInId = (placement: string) => `substr(${placement}.uid, 1, 32) || '-top'`;

/** In SQL: whether the placement `standIn` stands in for the placement `original`. */
const standsInFor = (standIn: string, original: string) =>
  `${standIn}.note_id = ${original}.note_id AND ${standIn}.id != ${original}.id AND ${standIn}.uid = ${standInId(original)}`;

const IS_LIVE = "(SELECT delete_time IS NULL FROM notes WHERE id = original.note_id)";

export function addStandIn(transaction: Transaction, note: NoteKey, originalId: number, position?: string): void {
  const unused = transaction.sql.get<{ uid: string }>(
    `SELECT ${standInId("p")} AS uid FROM placements p WHERE p.id = ?
       AND NOT EXISTS (SELECT 1 FROM placements other WHERE other.note_id = p.note_id AND other.uid = ${standInId("p")})`,
    [originalId],
  );
  addPlacement(transaction, note, { uid: unused?.uid, parentId: null, position });
}

/** For a note that goes back to the trash as a part of its parent. */
export function removeStandIns(transaction: Transaction, note: NoteKey): void {
  const standIns = transaction.sql.all<PlacementRow>(
    `${SELECT_PLACEMENTS} WHERE p.note_id = ? AND p.parent_id IS NULL
       AND EXISTS (SELECT 1 FROM placements original WHERE ${standsInFor("p", "original")})`,
    [note.id],
  );
  for (const placement of standIns) removePlacement(transaction, placement);
}

/** For a note that is about to be restored: stores where its live children are, for `putChildrenBack`. */
export function rememberChildPositions(sql: Sql, parent: NoteKey): void {
  sql.run(
    `UPDATE placements AS original SET position_at_top = iif(${IS_LIVE}, coalesce(
       (SELECT s.position FROM placements s WHERE s.parent_id IS NULL AND ${standsInFor("s", "original")}),
       (SELECT '' WHERE NOT EXISTS (SELECT 1 FROM placements other LEFT JOIN notes above ON above.id = other.parent_id
          WHERE other.note_id = original.note_id AND above.delete_time IS NULL))), NULL)
     WHERE parent_id = ? AND (position_at_top IS NOT NULL OR ${IS_LIVE})`,
    [parent.id],
  );
}

/** For a note whose restoring has been undone: the live children that have no other place are where they were before. */
export function putChildrenBack(transaction: Transaction, parent: NoteKey): void {
  const { sql } = transaction;
  const children = sql.all<NoteKey & { placementId: number; position: string | null }>(
    `SELECT n.id, n.uid, p.id AS placementId, p.position_at_top AS position FROM placements p CROSS JOIN notes n ON n.id = p.note_id
     WHERE p.parent_id = ? AND +n.state != 'DELETED' ORDER BY p.position`,
    [parent.id],
  );
  for (const { placementId, position, ...child } of children) {
    const staysOut = position === "" && !hasChildren(sql, child.id);
    if (staysOut || !hasLostPlace(sql, child.id, { wasInTree: !!position })) continue;
    const isFree =
      position && !sql.get("SELECT 1 FROM placements WHERE parent_id IS NULL AND position = ?", [position]);
    addStandIn(transaction, child, placementId, isFree ? position : undefined);
  }
}

/** For a note that has been restored: its children give up their stand-ins. One that was moved since stays where it was put. */
export function takeBackChildren(transaction: Transaction, parent: NoteKey): void {
  const { sql } = transaction;
  const spare = sql.all<PlacementRow>(
    `${SELECT_PLACEMENTS} WHERE p.id IN (
       SELECT iif(s.parent_id IS NULL, s.id, original.id) FROM placements original CROSS JOIN placements s
       WHERE original.parent_id = ? AND ${standsInFor("s", "original")})`,
    [parent.id],
  );
  for (const placement of spare) removePlacement(transaction, placement);
}

/** Those that are live and still have a stand-in below them, because one device restored the parent and another the child. */
export const parentsWithStandIns = (sql: Sql) =>
  sql.all<NoteKey & { authorId: number }>(
    `SELECT DISTINCT parent.id, parent.uid, parent.author_id AS authorId FROM placements s INDEXED BY placements_standing_in
       CROSS JOIN placements original CROSS JOIN notes parent ON parent.id = original.parent_id
     WHERE s.uid GLOB '*-top' AND ${standsInFor("s", "original")} AND parent.delete_time IS NULL`,
  );
