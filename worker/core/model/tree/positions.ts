import { generateKeyBetween } from "fractional-indexing";
import type { Sql } from "../../kernel/sql/sql.ts";

export function isPosition(position: string): boolean {
  try {
    return /^[A-Za-z\d]+$/.test(position) && !!generateKeyBetween(position, null);
  } catch {
    return false;
  }
}

function nearest(sql: Sql, parentId: number | null, side: "<" | ">", position: string): string | null {
  const pick = side === "<" ? "max" : "min";
  const query = `SELECT ${pick}(position) AS position FROM placements WHERE parent_id IS ? AND position ${side} ?`;
  return sql.get<{ position: string | null }>(query, [parentId, position])?.position ?? null;
}

export const positionBefore = (sql: Sql, parentId: number | null, position: string) =>
  generateKeyBetween(nearest(sql, parentId, "<", position), position);

export const positionAfter = (sql: Sql, parentId: number | null, position: string) =>
  generateKeyBetween(position, nearest(sql, parentId, ">", position));

/** `~` sorts after every position. */
export const lastPosition = (sql: Sql, parentId: number | null) =>
  generateKeyBetween(nearest(sql, parentId, "<", "~"), null);
