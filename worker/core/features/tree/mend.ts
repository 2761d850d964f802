import type { Transaction } from "../../kernel/store/store.ts";
import { noteByUid, readBody } from "../../model/notes/rows.ts";
import { hasChildren } from "../../model/write/placements.ts";
import { fileAtTopIfCutOff, keepInTree, takeBackChildren } from "../../model/write/top.ts";
import { restoreSubtree } from "../../model/write/trash.ts";

/**
 * For a note whose deletion on another device was beaten by an edit. What it took to the trash comes back, and if its parents
 * are gone, it goes to the top of the tree.
 */
export function mendPlace(transaction: Transaction, uid: string): void {
  const note = noteByUid(transaction.sql, uid);
  if (!note || note.state === "DELETED") return;
  restoreSubtree(transaction, note);
  takeBackChildren(transaction, note);
  // The timeline shows neither a folder nor what is filed under a note.
  const isBranch = hasChildren(transaction.sql, note.id) || readBody(transaction.sql, note.id).type === "FOLDER";
  if (isBranch) keepInTree(transaction, note);
  else fileAtTopIfCutOff(transaction, note);
}
