import { one, type Sql } from "../../kernel/sql/sql.ts";
import { isPartOf } from "../../kernel/store/change-log.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { NoteKey } from "../notes/rows.ts";
import {
  allPlacementsOf,
  hasLostPlace,
  isInTree,
  LIVE_ABOVE,
  type PlacementRow,
  SELECT_PLACEMENTS,
  wasInTreeAt,
} from "../tree/rows.ts";
import { addPlacement } from "../write/placements.ts";
import { addStandIn } from "./stand-ins.ts";

/** Decides which notes go to the top of the tree when their parents are trashed or erased. */

/** Files a note at the top if parents in the trash have cost it its place. `clock` is when it last had that place, if that is known. */
export function fileAtTopIfCutOff(transaction: Transaction, note: NoteKey, clock = 0): void {
  const { sql } = transaction;
  if (!hasLostPlace(sql, note.id, { wasInTree: wasInTreeAt(sql, note.id, clock) })) return;
  const lastLost = sql.get<{ id: number }>(
    `SELECT p.id FROM placements p CROSS JOIN notes parent ON parent.id = p.parent_id
     WHERE p.note_id = ? AND parent.delete_time IS NOT NULL ORDER BY parent.clock DESC`,
    [note.id],
  );
  if (lastLost) addStandIn(transaction, note, lastLost.id);
}

/** For a note that has just gone to the trash, and has children that stay live. */
export function keepChildrenInTree(transaction: Transaction, parent: NoteKey): void {
  const { sql } = transaction;
  const children = sql.all<PlacementRow>(
    `${SELECT_PLACEMENTS} WHERE p.parent_id = ? AND +n.state != 'DELETED' ORDER BY p.position`,
    [parent.id],
  );
  if (children.length === 0) return;
  const wasInTree = isInTree(sql, parent.id);
  for (const { id, noteId, noteUid } of children) {
    if (hasLostPlace(sql, noteId, { wasInTree })) addStandIn(transaction, { id: noteId, uid: noteUid }, id);
  }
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
    `WITH RECURSIVE ${LIVE_ABOVE}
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
