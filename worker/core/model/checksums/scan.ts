import type { Key } from "../../kernel/entities/record.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { createPacer } from "../../kernel/store/pacer.ts";
import { distinct, recordsWhere } from "./records.ts";
import { CHECKED_TABLES, type CheckedTable, computedChecksum, isChecksumOf, isDamagedRow, rowKey } from "./tables.ts";

/** Going through all checked rows, a slice at a time. */

const SLICE_ROWS = 400;
const SLICE_BYTES = 500_000;
const IS_IN_SLICE = "t.rowid > ?1 AND t.rowid <= ?2";

/** The index of a table, and the last row id in it that is done. */
export interface Position {
  tableIndex: number;
  after: number;
}

export interface Slice {
  table: CheckedTable;
  after: number;
  end: Position;
}

export const START: Position = { tableIndex: 0, after: 0 };

/** Nothing once all rows are done. It reads no long text. */
export function sliceAfter(sql: Sql, { tableIndex, after }: Position): Slice | undefined {
  const table = CHECKED_TABLES[tableIndex];
  if (!table) return undefined;
  const size = table.columns.map((column) => `coalesce(octet_length(${column}), 0)`).join(" + ");
  const rows = sql.all<{ id: number; bytes: number }>(
    `SELECT rowid AS id, ${size} AS bytes FROM ${table.name} WHERE rowid > ? ORDER BY rowid LIMIT ?`,
    [after, SLICE_ROWS],
  );
  if (rows.length === 0) return sliceAfter(sql, { tableIndex: tableIndex + 1, after: 0 });
  let last = after;
  let total = 0;
  for (const { id, bytes } of rows) {
    last = id;
    total += bytes;
    if (total > SLICE_BYTES) break;
  }
  return { table, after, end: { tableIndex, after: last } };
}

export const damagedIn = (sql: Sql, { table, after, end }: Slice) =>
  recordsWhere(sql, table, `${IS_IN_SLICE} AND ${isDamagedRow(table)}`, [after, end.after]);

export function addMissingChecksums(sql: Sql, { table, after, end }: Slice): void {
  sql.run(
    `INSERT INTO checksums SELECT '${table.name}', ${rowKey(table)}, ${computedChecksum(table)} FROM ${table.name} t
     WHERE ${IS_IN_SLICE} AND NOT EXISTS (SELECT 1 FROM checksums WHERE ${isChecksumOf(table)})`,
    [after, end.after],
  );
}

/** Compares every text with its checksum. It writes nothing. */
export async function findDamagedRecords(sql: Sql, giveWay: Platform["giveWay"]): Promise<Key[]> {
  const pace = createPacer({ giveWay });
  const damaged: Key[] = [];
  for (let slice = sliceAfter(sql, START); slice; slice = sliceAfter(sql, slice.end)) {
    damaged.push(...damagedIn(sql, slice));
    await pace();
  }
  return distinct(damaged);
}
