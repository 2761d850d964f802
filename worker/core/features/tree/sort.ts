import { generateNKeysBetween } from "fractional-indexing";
import { noteName } from "../../../contract/ids.ts";
import type { SortInput } from "../../../contract/tree.ts";
import { one } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { LABEL } from "../../model/notes/refs.ts";
import { childPlacements, type PlacementRow, SELECT_PLACEMENTS } from "../../model/tree/rows.ts";
import { movePlacement } from "../../model/write/placements.ts";

const SORT_KEYS = { TITLE: LABEL, CREATE_TIME: "n.create_time", UPDATE_TIME: "n.update_time" };

/** Puts a note's children in order, once. Gives their names as they were, with which it can be undone. */
export function sortChildren(transaction: Transaction, authorId: number, parentId: number | null, input: SortInput) {
  const children = childPlacements(transaction.sql, authorId, parentId);
  const keyOf = "names" in input ? placeIn(input.names) : fieldOf(transaction, input.by);
  const direction = "by" in input && input.descending ? -1 : 1;
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const sorted = children
    .map((child) => ({ child, key: keyOf(child) }))
    .sort((a, b) => direction * (typeof a.key === "number" ? a.key - Number(b.key) : compare(a.key, String(b.key))));
  // Those in the trash go last, or one that comes back could share a position with another.
  const trashed = transaction.sql.all<PlacementRow>(
    `${SELECT_PLACEMENTS} WHERE p.parent_id IS ? AND +n.author_id = ? AND +n.state = 'DELETED' ORDER BY p.position`,
    [parentId, authorId],
  );
  const order = [...sorted.map(({ child }) => child), ...trashed];
  const positions = generateNKeysBetween(null, null, order.length);
  for (const [index, child] of order.entries()) movePlacement(transaction, child, { position: positions[index] });
  return children.map(({ noteUid }) => noteName(noteUid));
}

function placeIn(names: string[]) {
  const places = new Map(names.map((name, index) => [name, index]));
  return ({ noteUid }: PlacementRow) => places.get(noteName(noteUid)) ?? names.length;
}

function fieldOf({ sql }: Transaction, by: keyof typeof SORT_KEYS) {
  const query = `SELECT ${SORT_KEYS[by]} AS key FROM notes n WHERE id = ?`;
  return ({ noteId }: PlacementRow) => one<{ key: string | number }>(sql, query, [noteId]).key;
}
