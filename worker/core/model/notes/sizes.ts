import { ApiError } from "../../../contract/errors.ts";
import { MAX_CONTENT_BYTES, MAX_PAGE_BYTES } from "../../../contract/limits.ts";
import { type Message, message } from "../../../contract/message.ts";
import { roomFor, utf8 } from "../../kernel/bytes/utf8.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { textSizes } from "../content/access.ts";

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

/** Why a text is too long for a note, if it is. */
export function lengthProblem(content: string, limit = MAX_CONTENT_BYTES): Message | undefined {
  if (roomFor(content) <= limit) return undefined;
  const bytes = utf8(content).length;
  if (bytes <= limit) return undefined;
  if (limit === MAX_CONTENT_BYTES) {
    return message(
      "note.over-5-mb",
      "The note is too long: its content has {bytes} bytes, and the limit is 5 MB ({limit} bytes).",
      { bytes, limit },
    );
  }
  return message(
    "note.too-long",
    "The note is too long: its content has {bytes} bytes, and the limit is {limit} bytes.",
    { bytes, limit },
  );
}

export function requireFitting({ content }: { content: string }): void {
  const problem = lengthProblem(content);
  if (problem) throw new ApiError("invalid", problem);
}
