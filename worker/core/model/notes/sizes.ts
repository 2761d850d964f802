import { MAX_PAGE_BYTES } from "../../../contract/limits.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { storedOf } from "../content/clear.ts";

/** The bytes of each note's text, which is not read for this. A protected note counts as its envelope. */
export function textSizes(sql: Sql, ids: number[]): number[] {
  const rows = storedOf(sql).all<{ bytes: number }>(
    `SELECT coalesce(octet_length(b.content) + octet_length(b.front_matter), 0) + coalesce(octet_length(e.envelope), 0) AS bytes
     FROM json_each(?) listed
     LEFT JOIN note_bodies b ON b.note_id = listed.value LEFT JOIN note_envelopes e ON e.note_id = listed.value`,
    [JSON.stringify(ids)],
  );
  return rows.map(({ bytes }) => bytes);
}

/** The ids of the first of these notes, as many as a page has room for. Brief notes have no text. */
export function fittingIds(sql: Sql, notes: { id: number }[], { brief = false } = {}): number[] {
  const ids = notes.map(({ id }) => id);
  return brief ? ids : ids.slice(0, countWithin(textSizes(sql, ids), MAX_PAGE_BYTES));
}

/** How many of the first sizes add up to no more than `budget`. The very first always counts. */
export function countWithin(sizes: number[], budget: number): number {
  let total = 0;
  for (const [index, size] of sizes.entries()) {
    total += size;
    if (total > budget && index > 0) return index;
  }
  return sizes.length;
}
