import { ApiError } from "../../../contract/errors.ts";
import { randomId } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { isAnythingInheritable } from "../attributes/inheritance.ts";
import type { NoteKey } from "../notes/rows.ts";
import { lastPosition } from "../tree/positions.ts";
import type { PlacementRow } from "../tree/rows.ts";

type Place = Pick<PlacementRow, "parentId"> & Partial<Pick<PlacementRow, "uid" | "position" | "prefix">>;

/** Gives the placement's wire id. The caller has made sure that `placeProblem` finds none. */
export function addPlacement(transaction: Transaction, note: NoteKey, place: Place): string {
  const { sql } = transaction;
  const { uid = randomId(), parentId, position = lastPosition(sql, parentId), prefix = "" } = place;
  log(transaction, { uid, noteId: note.id, noteUid: note.uid }, { reparents: true });
  sql.run(
    `INSERT INTO placements (uid, note_id, parent_id, position, prefix, is_branch)
     VALUES (?1, ?2, ?3, ?4, ?5, EXISTS (SELECT 1 FROM placements WHERE parent_id = ?2))`,
    [uid, note.id, parentId, position, prefix],
  );
  markBranch(sql, parentId);
  return uid;
}

export function movePlacement(transaction: Transaction, old: PlacementRow, place: Partial<Place>): void {
  const { parentId = old.parentId, position = old.position, prefix = old.prefix } = place;
  if (parentId === old.parentId && position === old.position && prefix === old.prefix) return;
  log(transaction, old, { reparents: parentId !== old.parentId });
  transaction.sql.run(
    "UPDATE placements SET parent_id = ?, position = ?, prefix = ?, position_at_top = NULL WHERE id = ?",
    [parentId, position, prefix, old.id],
  );
  markBranch(transaction.sql, parentId);
}

export function removePlacement(transaction: Transaction, placement: PlacementRow): void {
  log(transaction, placement, { reparents: true, erased: true });
  transaction.sql.run("DELETE FROM placements WHERE id = ?", [placement.id]);
}

/** Why a note cannot be filed under a parent, if it cannot. Placements in the trash count, because they may come back. */
export function placeProblem(sql: Sql, noteId: number, parentId: number | null): ApiError | undefined {
  if (sql.get("SELECT 1 FROM placements WHERE note_id = ? AND parent_id IS ?", [noteId, parentId])) {
    return new ApiError("alreadyExists", message("tree.already-filed", "The note is filed there already."));
  }
  if (parentId === null || !makesCycle(sql, noteId, parentId)) return undefined;
  return new ApiError(
    "invalid",
    message("tree.cycle", "A note cannot be filed under itself, or under a note below it: that would make a cycle."),
  );
}

export function makesCycle(sql: Sql, noteId: number, parentId: number): boolean {
  if (parentId !== noteId && !hasChildren(sql, noteId)) return false;
  const { isCycle } = one<{ isCycle: number }>(
    sql,
    `WITH RECURSIVE above (id) AS (SELECT ? UNION SELECT parent_id FROM above JOIN placements ON note_id = above.id)
     SELECT EXISTS (SELECT 1 FROM above WHERE id = ?) AS isCycle`,
    [parentId, noteId],
  );
  return isCycle === 1;
}

export const hasChildren = (sql: Sql, noteId: number) =>
  !!sql.get("SELECT 1 FROM placements WHERE parent_id = ?", [noteId]);

const markBranch = (sql: Sql, noteId: number | null) =>
  sql.run("UPDATE placements SET is_branch = 1 WHERE note_id = ? AND is_branch = 0", [noteId]);

function log(
  { sql, record }: Transaction,
  { uid, noteId, noteUid }: Pick<PlacementRow, "uid" | "noteId" | "noteUid">,
  { reparents, erased }: { reparents: boolean; erased?: boolean },
): void {
  const spreads = reparents && isAnythingInheritable(sql) && hasChildren(sql, noteId);
  record("placement", `${noteUid}/${uid}`, { erased, spreads });
}
