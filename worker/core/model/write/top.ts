import { one, type Sql } from "../../kernel/sql/sql.ts";
import { isPartOf } from "../../kernel/store/change-log.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { NoteKey } from "../notes/rows.ts";
import { allPlacementsOf, type PlacementRow, placementsOf, SELECT_PLACEMENTS } from "../tree/rows.ts";
import { addPlacement, hasChildren, removePlacement } from "./placements.ts";

/*
 * A note whose parents are all gone gets a stand-in placement at the top of the tree. It keeps the placement under a parent
 * in the trash, and goes back there when that parent is restored. The stand-in's id is made from that placement's, which ties
 * the two together in an archive and on every device.
 */

const standInId = (placement: string) => `substr(${placement}.uid, 1, 32) || '-top'`;

/** In SQL: whether the placement `standIn` stands in for the placement `original`. */
const standsInFor = (standIn: string, original: string) =>
  `${standIn}.note_id = ${original}.note_id AND ${standIn}.id != ${original}.id AND ${standIn}.uid = ${standInId(original)}`;

function addStandIn(transaction: Transaction, note: NoteKey, originalId: number, position?: string): void {
  const unused = transaction.sql.get<{ uid: string }>(
    `SELECT ${standInId("p")} AS uid FROM placements p WHERE p.id = ?
       AND NOT EXISTS (SELECT 1 FROM placements other WHERE other.note_id = p.note_id AND other.uid = ${standInId("p")})`,
    [originalId],
  );
  addPlacement(transaction, note, { uid: unused?.uid, parentId: null, position });
}

/** Files a note at the top if all its parents are in the trash. */
export function fileAtTopIfCutOff(transaction: Transaction, note: NoteKey): void {
  const { sql } = transaction;
  if (placementsOf(sql, note.id).length > 0) return;
  const lastLost = sql.get<{ id: number }>(
    "SELECT p.id FROM placements p CROSS JOIN notes parent ON parent.id = p.parent_id WHERE p.note_id = ? ORDER BY parent.clock DESC",
    [note.id],
  );
  if (lastLost) addStandIn(transaction, note, lastLost.id);
}

/**
 * Whether a note in the trash was taken out of its last place in the tree before it went there at `clock`, with its other parents there
 * already. One that a parent took along was not, though it may have lost a stand-in.
 */
export function wasUnfiled(sql: Sql, note: NoteKey, clock: number): boolean {
  return !!sql.get(
    `SELECT 1 FROM changes WHERE entity = 'placement' AND ${isPartOf("uid", "?1")}
       AND erased AND clock < ?3 AND (SELECT deleted_with FROM notes WHERE id = ?2) IS NULL
       AND clock > (SELECT max(parent.clock) FROM placements p CROSS JOIN notes parent ON parent.id = p.parent_id WHERE p.note_id = ?2)`,
    [note.uid, note.id, clock],
  );
}

/** Files a note at the top if the branch that it is in was taken out of the tree after `clock`, when it went to the trash. */
export function fileAtTopIfLeftBehind(transaction: Transaction, note: NoteKey, clock: number): void {
  const { isLeftBehind } = one<{ isLeftBehind: number }>(
    transaction.sql,
    `WITH RECURSIVE above (id) AS (
       SELECT ?1 UNION
       SELECT p.parent_id FROM above a CROSS JOIN placements p ON p.note_id = a.id LEFT JOIN notes parent ON parent.id = p.parent_id
       WHERE parent.delete_time IS NULL)
     SELECT NOT EXISTS (SELECT 1 FROM above WHERE id IS NULL) AND EXISTS (
       SELECT 1 FROM above a CROSS JOIN notes n ON n.id = a.id CROSS JOIN changes c
       WHERE c.entity = 'placement' AND ${isPartOf("c.uid", "n.uid")}
         AND c.erased AND c.clock > ?2) AS isLeftBehind`,
    [note.id, clock],
  );
  if (isLeftBehind) addPlacement(transaction, note, { parentId: null });
}

/**
 * Files some live notes at the top whose parents are all in the trash, and says whether there were any. That is what is left of a
 * clone when two devices each delete one of its parents. A plain note with one such parent was taken out of the tree by hand.
 */
export function fileCutOffAtTop(transaction: Transaction): boolean {
  const notes = transaction.sql.all<NoteKey>(
    `SELECT DISTINCT n.id, n.uid FROM notes parent CROSS JOIN placements p ON p.parent_id = parent.id CROSS JOIN notes n ON n.id = p.note_id
     WHERE parent.delete_time IS NOT NULL AND +n.state != 'DELETED'
       AND (p.is_branch OR n.type = 'FOLDER' OR EXISTS (SELECT 1 FROM placements WHERE note_id = n.id AND id != p.id))
       AND NOT EXISTS (SELECT 1 FROM placements other LEFT JOIN notes above ON above.id = other.parent_id
         WHERE other.note_id = n.id AND above.delete_time IS NULL)
     LIMIT 50`,
  );
  for (const note of notes) {
    fileAtTopIfCutOff(transaction, note);
    // Without the mark, a plain note can be taken out of the tree again.
    transaction.sql.run(
      "UPDATE placements SET is_branch = EXISTS (SELECT 1 FROM placements WHERE parent_id = ?1) WHERE note_id = ?1",
      [note.id],
    );
  }
  return notes.length > 0;
}

/** Files a note at the top unless it has another place in the tree. */
export function keepInTree(transaction: Transaction, note: NoteKey): void {
  if (allPlacementsOf(transaction.sql, note.id).length > 0) fileAtTopIfCutOff(transaction, note);
  else addPlacement(transaction, note, { parentId: null });
}

/**
 * For a note that is about to be erased: the children that have no other place go to the top. A live one under a parent in the
 * trash is not in the tree as it is, and stays out unless it has children itself.
 */
export function moveOrphansToTop(transaction: Transaction, parent: NoteKey): void {
  const orphans = transaction.sql.all<PlacementRow>(
    `${SELECT_PLACEMENTS} WHERE p.parent_id = ? AND (n.state = 'DELETED' OR parent.state != 'DELETED' OR p.is_branch)
       AND NOT EXISTS (SELECT 1 FROM placements other WHERE other.note_id = p.note_id AND other.id != p.id)
     ORDER BY p.position`,
    [parent.id],
  );
  for (const { id, noteId, noteUid } of orphans) addStandIn(transaction, { id: noteId, uid: noteUid }, id);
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

/** For a note that is about to be restored: notes where its live children are, for `putChildrenBack`. */
export function noteChildrenAtTop(sql: Sql, parent: NoteKey): void {
  sql.run(
    `UPDATE placements AS original SET position_at_top = iif(${IS_LIVE}, coalesce(
       (SELECT s.position FROM placements s WHERE s.parent_id IS NULL AND ${standsInFor("s", "original")}),
       (SELECT '' WHERE NOT EXISTS (SELECT 1 FROM placements other LEFT JOIN notes above ON above.id = other.parent_id
          WHERE other.note_id = original.note_id AND above.delete_time IS NULL))), NULL)
     WHERE parent_id = ? AND (position_at_top IS NOT NULL OR ${IS_LIVE})`,
    [parent.id],
  );
}

const IS_LIVE = "(SELECT delete_time IS NULL FROM notes WHERE id = original.note_id)";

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
    if (staysOut || placementsOf(sql, child.id).length > 0) continue;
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
