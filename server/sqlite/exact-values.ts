import { fromStoredUtf8 } from "../../worker/core/kernel/bytes/utf8.ts";
import type { SqlValue } from "../../worker/core/kernel/sql/sql.ts";

/*
 * The native binding changes some values on their way. It ends a text at its first NUL (in parameters, in rows and in a
 * function's arguments), binds a positive number below 2.2e-16 as 0, and refuses to read an integer above 2^53. A note is
 * stored byte for byte, so statements are rewritten to pass such values in a form that the binding leaves alone.
 */

export type NativeValue = SqlValue | bigint | Uint8Array;

const SKIPPED = /'[^']*'|"[^"]*"|--.*|\/\*[\s\S]*?\*\//;
const TOKEN = new RegExp(String.raw`${SKIPPED.source}|\?\d*|\b\w+\(|[()]`, "g");

/** The binding takes an integer of over 32 bits for a real number. What else it would change goes as JSON in a blob. */
export function toParameter(value: SqlValue): NativeValue {
  if (typeof value === "string") return value.includes("\0") ? asJson(Buffer.from(value).toString()) : value;
  if (value === null) return null;
  if (Number.isSafeInteger(value)) return BigInt(value);
  return Math.abs(value) < Number.EPSILON ? asJson(value) : value;
}

const asJson = (value: SqlValue) => Buffer.from(JSON.stringify(value));

/**
 * Makes each parameter undo `toParameter`, and gives each of `functions` its arguments as one JSON array.
 *
 * This also hides the parameters' values from the planner, as the device's driver does with a setting that this binding
 * lacks. Otherwise a statement with a parameter as its LIMIT, or beside a partial index, is planned anew for each run.
 */
export function withExactInput(text: string, functions: Set<string>): string {
  const closers: string[] = [];
  let highest = 0;
  return text.replace(TOKEN, (token) => {
    if (token.startsWith("?")) {
      const number = Number(token.slice(1)) || highest + 1;
      highest = Math.max(highest, number);
      return ` iif(typeof(?${number}) = 'blob', CAST(?${number} AS TEXT) ->> '$', ?${number})`;
    }
    if (token === ")") return closers.pop() ?? token;
    if (!/^\w*\($/.test(token)) return token;
    const isDefined = functions.has(token.slice(0, -1));
    closers.push(isDefined ? "))" : ")");
    return isDefined ? `${token}json_array(` : token;
  });
}

/** A column in the form that `fromColumn` reads. */
export const exactColumn = (name: string) =>
  `CASE typeof(${name}) WHEN 'text' THEN iif(instr(${name}, char(0)), CAST(${name} AS BLOB), ${name})
     WHEN 'integer' THEN ${name} + 0.0 ELSE ${name} END`;

/** The OFFSET keeps SQLite from merging the two queries, which would compute a column once for each mention. Rows keep their order. */
export function withExactOutput(query: string, columnCount: number): string {
  const names = Array.from({ length: columnCount }, (_, index) => `c${index}`);
  return `WITH exact_rows (${names}) AS (${query}\n)
    SELECT ${names.map(exactColumn)} FROM (SELECT * FROM exact_rows LIMIT -1 OFFSET 0)`;
}

/** No column of Satchel's holds blobs, so one is a text with a NUL. */
export const fromColumn = (value: SqlValue | Uint8Array): SqlValue =>
  value instanceof Uint8Array ? fromStoredUtf8(value) : value;
