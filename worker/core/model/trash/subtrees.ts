import { type Fragment, fragment, one, raw, type Sql, select } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { type NoteKey, type NoteRow, noteById } from "../notes/rows.ts";
import { IN_TRASH, subtreeOf } from "../tree/rows.ts";
import { eraseNote, restoreNote, trashNote } from "../write/delete-note.ts";
import {
  fileAtTopIfCutOff,
  fileAtTopIfLeftBehind,
  keepChildrenInTree,
  moveOrphansToTop,
  wasUnfiled,
} from "./file-at-top.ts";
import { putChildrenBack, rememberChildPositions, removeStandIns, takeBackChildren } from "./stand-ins.ts";

/**
 * What deleting, restoring or erasing a note does to those below it. The tree is whole after every step of a plan, so the steps
 * can be spread over many transactions, and a plan that is made halfway has the steps that are left.
 */
export interface SubtreeAction {
  plan(sql: Sql, top: NoteRow): NoteKey[];
  step(transaction: Transaction, note: NoteKey, top: NoteKey): void;
}

/** A note and all that is filed only below it, children first. */
export const trashing: SubtreeAction = {
  plan: (sql, top) => planTrashing(sql, top, subtreeOf(top.id)),
  step(transaction, { id }, top) {
    const note = noteById(transaction.sql, id);
    trashNote(transaction, note, transaction.now, id === top.id ? undefined : top.uid);
    keepChildrenInTree(transaction, note);
  },
};

/** Undoes a restoring. The notes below that it did not bring back stay in the tree. */
export const trashingAgain: SubtreeAction = {
  plan: (sql, top) => planTrashing(sql, top, restoredAlong(top)),
  step(transaction, { id }, top) {
    const { sql } = transaction;
    const note = noteById(sql, id);
    if (id !== top.id) return trashAgain(transaction, note, top.uid);
    // A note that had gone to the trash with its parent does not count as deleted by itself.
    const { taker } = one<{ taker: string | null }>(sql, "SELECT was_deleted_with AS taker FROM notes WHERE id = ?", [
      id,
    ]);
    if (taker) removeStandIns(transaction, note);
    trashAgain(transaction, note, taker ?? undefined);
  },
};

function trashAgain(transaction: Transaction, note: NoteRow, deletedWith?: string): void {
  trashNote(transaction, note, transaction.now, deletedWith);
  putChildrenBack(transaction, note);
}

function planTrashing(sql: Sql, top: NoteRow, below: Fragment): NoteKey[] {
  if (top.state === "DELETED") return [];
  return heldOnlyBy(sql, top, below, fragment`p.parent_id NOT IN (${IN_TRASH})`).reverse();
}

/** Selects as `id` a note and those below that came back with it. A clone may have come with another parent, whose undo went first. */
const restoredAlong = (top: NoteKey) => fragment`
  SELECT n.id FROM (${subtreeOf(top.id)}) s CROSS JOIN notes n ON n.id = s.id LEFT JOIN notes bringer ON bringer.uid = n.restored_with
  WHERE ${top.id} IN (n.id, bringer.id) OR bringer.delete_time IS NOT NULL`;

/**
 * A note and all below it that was not deleted by itself, parents first. Which deletion took a note along does not matter: a
 * clone goes with the last of its parents, and comes back with any.
 */
export const restoring: SubtreeAction = {
  plan: (sql, top) =>
    sql.all<NoteKey>(
      `WITH RECURSIVE below (id) AS (
         SELECT ? UNION
         SELECT n.id FROM below b CROSS JOIN placements p ON p.parent_id = b.id CROSS JOIN notes n ON n.id = p.note_id
         WHERE n.state != 'DELETED' OR n.deleted_with IS NOT NULL)
       SELECT n.id, n.uid FROM below CROSS JOIN notes n USING (id) WHERE +n.state = 'DELETED'`,
      [top.id],
    ),
  step(transaction, note, top) {
    const trashed = noteById(transaction.sql, note.id);
    const isTop = note.id === top.id;
    const staysUnfiled = isTop && wasUnfiled(transaction.sql, note, trashed.clock);
    rememberChildPositions(transaction.sql, note);
    restoreNote(transaction, trashed, isTop ? undefined : top.uid);
    takeBackChildren(transaction, note);
    if (!isTop) return;
    if (!staysUnfiled) fileAtTopIfCutOff(transaction, note, trashed.clock);
    fileAtTopIfLeftBehind(transaction, note, trashed.clock);
  },
};

/** A note in the trash, children first. If the trash shows it as a card, also what it took there and no other note holds. */
export const erasing: SubtreeAction = {
  plan(sql, top) {
    if (top.state !== "DELETED") return [];
    const isTop = sql.get(`SELECT 1 FROM notes n WHERE n.id = ? AND ${IS_TRASHED_TOP.text}`, [top.id]);
    return isTop ? heldOnlyBy(sql, top, takenAlong(top.id), raw("TRUE")).reverse() : [top];
  },
  step: (transaction, note) => eraseFromTree(transaction, note),
};

/**
 * Those of the notes `below` that are filed nowhere outside them, parents first. `holds` tests whether the placement `p`, whose
 * parent is outside, keeps its note.
 */
function heldOnlyBy(sql: Sql, top: NoteKey, below: Fragment, holds: Fragment): NoteKey[] {
  return select<NoteKey>(
    sql,
    fragment`
      WITH RECURSIVE below AS MATERIALIZED (${below}),
        staying (id) AS (
          SELECT b.id FROM below b CROSS JOIN placements p ON p.note_id = b.id
          WHERE b.id != ${top.id} AND (p.parent_id IS NULL OR (p.parent_id NOT IN below AND ${holds}))
          UNION
          SELECT p.note_id FROM staying s CROSS JOIN placements p ON p.parent_id = s.id WHERE +p.note_id IN below)
      SELECT n.id, n.uid FROM below b CROSS JOIN notes n ON n.id = b.id WHERE b.id NOT IN staying`,
  );
}

/** Selects as `id` a note in the trash, and those below it that were not deleted by themselves. */
export const takenAlong = (topId: number) => fragment`
  WITH RECURSIVE along (id) AS (
    SELECT ${topId} UNION
    SELECT n.id FROM along a CROSS JOIN placements p ON p.parent_id = a.id CROSS JOIN notes n ON n.id = p.note_id
    WHERE +n.deleted_with IS NOT NULL)
  SELECT id FROM along`;

export const trashedSubtree = (sql: Sql, topId: number) => select<{ id: number }>(sql, takenAlong(topId));

/** Tests that no other note's `trashedSubtree` has the note `n`. */
export const IS_TRASHED_TOP = raw(`(n.deleted_with IS NULL OR NOT EXISTS (
  SELECT 1 FROM placements p CROSS JOIN notes parent ON parent.id = p.parent_id
  WHERE p.note_id = n.id AND parent.delete_time IS NOT NULL))`);

/** In one transaction. A request, whose note may hold any number of others, uses `actOnSubtrees`. */
export function restoreSubtree(transaction: Transaction, top: NoteRow): void {
  for (const note of restoring.plan(transaction.sql, top)) restoring.step(transaction, note, top);
}

/** Restores a note without those below it, each of which then counts as deleted by itself. */
export function restoreAlone(transaction: Transaction, note: NoteRow): void {
  const { sql, record } = transaction;
  restoring.step(transaction, note, note);
  const left = sql.all<NoteKey>(
    "SELECT n.id, n.uid FROM placements p CROSS JOIN notes n ON n.id = p.note_id WHERE p.parent_id = ? AND +n.deleted_with IS NOT NULL",
    [note.id],
  );
  for (const { id, uid } of left) {
    sql.run("UPDATE notes SET deleted_with = NULL, clock = ? WHERE id = ?", [record("note", uid), id]);
  }
}

/** Trashes a note without those below it, which stay in the tree. */
export function trashAlone(transaction: Transaction, note: NoteRow): void {
  trashNote(transaction, note);
  keepChildrenInTree(transaction, note);
}

/** Erases one note, wherever it is. What is filed under it keeps a place in the tree. */
export function eraseFromTree(transaction: Transaction, { id }: NoteKey): void {
  const note = noteById(transaction.sql, id);
  moveOrphansToTop(transaction, note);
  if (note.state !== "DELETED") trashNote(transaction, note);
  eraseNote(transaction, note);
}

const ERASED_AT_ONCE = 50;

/**
 * Erases some of the notes that pass a test, and says whether there were any. Children go before their parents, because erasing
 * a note rewrites the placement of each child that it still has.
 */
export function eraseSomeNotes(transaction: Transaction, test: (alias: string) => Fragment): boolean {
  const leaves = select<NoteKey>(
    transaction.sql,
    fragment`SELECT n.id, n.uid FROM notes n WHERE ${test("n")} AND NOT EXISTS (
        SELECT 1 FROM placements p CROSS JOIN notes child ON child.id = p.note_id WHERE p.parent_id = n.id AND ${test("child")})
      LIMIT ${ERASED_AT_ONCE}`,
  );
  for (const note of leaves) eraseFromTree(transaction, note);
  return leaves.length > 0;
}
