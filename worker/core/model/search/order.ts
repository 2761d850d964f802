import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { camelCase } from "../../kernel/http/input.ts";
import { badPageToken } from "../../kernel/http/paging.ts";
import { type Fragment, fragment, join, raw } from "../../kernel/sql/sql.ts";

/** Sorting and keyset paging. A position is the values of a note's sort keys. */

type Column = "pinned" | "create_time" | "update_time" | "id";

export interface SortKey {
  column: Column;
  ascending: boolean;
}

export type Position = Record<Column, number>;

const COLUMNS = new Map<string, Column>([
  ["pinned", "pinned"],
  ["createTime", "create_time"],
  ["updateTime", "update_time"],
  ["name", "create_time"],
]);

/** Every key fits in nine base-36 digits around this zero, whichever way it sorts. */
const KEY_ZERO = 2 ** 44;
const KEY_WIDTH = 9;

/** `pinned` always sorts first, and ties go to the newest row. */
export function parseOrder(orderBy = ""): SortKey[] {
  const keys = new Map<Column, SortKey>();
  for (const term of orderBy.split(",").filter((term) => term.trim())) {
    const [field = "", direction = "desc", ...rest] = term.trim().split(/\s+/);
    const column = COLUMNS.get(camelCase(field));
    if (!column || rest.length > 0 || !/^(asc|desc)$/i.test(direction)) {
      throw new ApiError(
        "invalid",
        message(
          "search.bad-order",
          'orderBy: "{term}" is not pinned, create_time, update_time or name, followed by asc or desc; nor is it relevance alone.',
          { term: term.trim().slice(0, 100) },
        ),
      );
    }
    if (!keys.has(column)) keys.set(column, { column, ascending: /^asc$/i.test(direction) });
  }
  const pinned = keys.delete("pinned") ? [descending("pinned")] : [];
  return [...pinned, ...(keys.size > 0 ? keys.values() : [descending("create_time")]), descending("id")];
}

const descending = (column: Column): SortKey => ({ column, ascending: false });

export const orderClause = (order: SortKey[]) =>
  raw(order.map(({ column, ascending }) => `n.${column} ${ascending ? "ASC" : "DESC"}`).join(", "));

/**
 * What follows `after`, as consecutive stretches that are each one seek in an index. That keeps
 * page 3,000 as cheap as page 1, even among thousands of notes from the same second.
 */
export function stretches(order: SortKey[], after: Position | undefined): Fragment[] {
  const [first, ...rest] = order;
  if (!first) return [];
  const within = (test: Fragment) => stretches(rest, after).map((stretch) => fragment`${test} AND ${stretch}`);
  if (first.column === "pinned") {
    // Literals, because only a literal lets SQLite use the partial index of pinned notes.
    const pinned = raw("n.pinned = 1");
    const unpinned = raw("n.pinned = 0");
    if (!after) return [pinned, unpinned];
    return after.pinned ? [...within(pinned), unpinned] : within(unpinned);
  }
  if (!after) return [raw("1")];
  const column = raw(`n.${first.column}`);
  const value = after[first.column];
  return [...within(fragment`${column} = ${value}`), fragment`${column} ${raw(first.ascending ? ">" : "<")} ${value}`];
}

export const anyStretch = (parts: Fragment[]) => fragment`(${join(parts, " OR ")})`;

export const inOrder = (order: SortKey[]) => (a: Position, b: Position) => {
  const key = order.find(({ column }) => a[column] !== b[column]);
  return key ? (a[key.column] - b[key.column]) * (key.ascending ? 1 : -1) : 0;
};

/** Tokens of one order compare as strings the way their notes sort: the greater comes first. */
export function encodePosition(order: SortKey[], position: Position): string {
  // A number this large takes four times as long to spell as a BigInt.
  const digits = order.map(({ column, ascending }) =>
    BigInt(KEY_ZERO + (ascending ? -position[column] : position[column]))
      .toString(36)
      .padStart(KEY_WIDTH, "0"),
  );
  return [signature(order), ...digits].join("-");
}

export function decodePosition(order: SortKey[], token: string): Position {
  if (!new RegExp(`^${signature(order)}(-[0-9a-z]{${KEY_WIDTH}}){${order.length}}$`).test(token)) {
    throw badPageToken();
  }
  const values = token.split("-").slice(1);
  const position = { pinned: 0, create_time: 0, update_time: 0, id: 0 };
  order.forEach(({ column, ascending }, index) => {
    position[column] = (Number.parseInt(values[index] ?? "", 36) - KEY_ZERO) * (ascending ? -1 : 1);
  });
  return position;
}

const signature = (order: SortKey[]) =>
  order.map(({ column, ascending }) => (ascending ? column.toUpperCase() : column).charAt(0)).join("");
