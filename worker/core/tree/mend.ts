import { noteById, noteByUid, readBody } from "../notes/rows.ts";
import { restoreNote } from "../notes/trash.ts";
import type { Transaction } from "../store/store.ts";
import { lastPosition } from "./positions.ts";
import { allPlacementsOf, placementsOf } from "./rows.ts";
import { trashedSubtree } from "./trash.ts";
import { addPlacement, hasChildren, movePlacement } from "./write.ts";

/**
 * For a note whose deletion on another device was beaten by an edit. What went to the trash below it at that stroke comes
 * back, and if its parents are gone, it goes to the top of the tree.
 */
export function mendPlace(transaction: Transaction, uid: string, stroke: string): void {
  const { sql } = transaction;
  const note = noteByUid(sql, uid);
  if (!note || note.state === "DELETED") return;
  for (const { id } of trashedSubtree(sql, note.id, stroke)) restoreNote(transaction, noteById(sql, id));
  if (placementsOf(sql, note.id).length > 0) return;
  const [lost] = allPlacementsOf(sql, note.id);
  const top = { parentId: null, position: lastPosition(sql, null) };
  if (lost) movePlacement(transaction, lost, top);
  else if (hasChildren(sql, note.id) || readBody(sql, note.id).type === "FOLDER") addPlacement(transaction, note, top);
}
