import { one, type Sql, type SqlValue } from "../../kernel/sql/sql.ts";
import { isDamage } from "../../kernel/sql/tolerant-sql.ts";

export type Row = Record<string, SqlValue>;

/** Few, because a row may have 5 MB. */
const ROWS_AT_A_TIME = 50;
/** The rows of many pages. What lies past a wider gap is read from the other end. */
const MAX_SKIPPED_IDS = 2000;
const ROW_ID = "_rowid_";

/** Gives nothing if the query meets damage. */
export function tryAll(sql: Sql, statement: string, params?: SqlValue[]): Row[] | undefined {
  try {
    return sql.all<Row>(statement, params);
  } catch (error) {
    if (!isDamage(error)) throw error;
    return undefined;
  }
}

/** The columns by which a table is stored. `model` is a sound database of the same format. */
export function keyOf(model: Sql, table: string): string[] {
  if (!one<{ wr: number }>(model, "SELECT wr FROM pragma_table_list(?)", [table]).wr) return [ROW_ID];
  const columns = model.all<{ name: string }>("SELECT name FROM pragma_table_info(?) WHERE pk ORDER BY pk", [table]);
  return columns.map(({ name }) => name);
}

/**
 * Yields the rows of a table that can be read, some at a time and some twice, and `undefined` for each read that meets damage.
 * Row ids are tried one by one past a damaged page. If that fails, or the table has none, it is read from both ends.
 */
export function* readRows(sql: Sql, table: string, key: string[]): Generator<Row[] | undefined> {
  const isWhole = yield* scan(sql, table, key, "ASC");
  if (!isWhole) yield* scan(sql, table, key, "DESC");
}

/** Says whether it got to the other end. */
function* scan(sql: Sql, table: string, key: string[], order: "ASC" | "DESC"): Generator<Row[] | undefined, boolean> {
  const hasRowId = key[0] === ROW_ID;
  const canSkip = hasRowId && order === "ASC";
  const columns = hasRowId ? `${ROW_ID} AS ${ROW_ID}, *` : "*";
  const past = `WHERE (${key}) ${order === "ASC" ? ">" : "<"} (${key.map(() => "?")})`;
  const ordering = key.map((column) => `${column} ${order}`);
  let position: SqlValue[] = [];
  let limit = ROWS_AT_A_TIME;
  let skipped = 0;
  for (;;) {
    const query = `SELECT ${columns} FROM ${table} NOT INDEXED ${position.length > 0 ? past : ""} ORDER BY ${ordering} LIMIT ?`;
    const rows = tryAll(sql, query, [...position, limit]);
    const last = rows?.at(-1);
    if (rows && !last) return true;
    yield rows;
    if (last) {
      position = key.map((column) => last[column] ?? null);
      limit = Math.min(2 * limit, ROWS_AT_A_TIME);
      skipped = 0;
    } else if (limit > 1) {
      limit = 1;
    } else if (canSkip && skipped < MAX_SKIPPED_IDS) {
      position = [Number(position[0] ?? 0) + 1];
      skipped += 1;
    } else {
      return false;
    }
  }
}

/** What the indexes of a table still tell of its rows, by row id. */
export function readFromIndexes(sql: Sql, model: Sql, table: string, isWanted: (id: number) => boolean): Row[] {
  const found = new Map<number, Row>();
  const indexes = model.all<{ name: string; definition: string | null }>(
    "SELECT name, sql AS definition FROM sqlite_schema WHERE type = 'index' AND tbl_name = ?",
    [table],
  );
  for (const { name, definition } of indexes) {
    const columns = model
      .all<{ name: string }>("SELECT name FROM pragma_index_info(?)", [name])
      .map(({ name }) => name);
    const [condition = ""] = /\bWHERE .*/s.exec(definition ?? "") ?? [];
    for (const row of tryAll(sql, `SELECT id, ${columns} FROM ${table} INDEXED BY ${name} ${condition}`) ?? []) {
      const id = Number(row.id);
      if (isWanted(id)) found.set(id, { ...found.get(id), ...row });
    }
  }
  return [...found.values()];
}

export function insertRow(sql: Sql, table: string, row: Row): void {
  const columns = Object.keys(row).map((column) => `"${column}"`);
  sql.run(`INSERT OR IGNORE INTO ${table} (${columns}) VALUES (${columns.map(() => "?")})`, Object.values(row));
}
