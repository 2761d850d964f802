import { messageOf } from "../../../../contract/errors.ts";
import { message } from "../../../../contract/message.ts";
import { bytesOf } from "../../../kernel/bytes/content.ts";
import type { Platform } from "../../../kernel/platform/platform.ts";
import type { Sql, SqlValue } from "../../../kernel/sql/sql.ts";
import { sqliteFile } from "../formats/signs.ts";
import { BadEntry, type Entry, refusal, type Source } from "../source/source.ts";
import { committedPages } from "./memos-wal.ts";

/** `memos_prod.db` of any version. Its tables and columns are probed, and nothing that it defines is run. */

const MAX_BYTES = 1024 ** 3;
const PAGE_ROWS = 100;

/** Each field's type, and the names that its column has had. */
type Columns = Record<string, [type: "text" | "number", ...names: string[]]>;
type Row<Of extends Columns> = { rowId: number } & {
  [Name in keyof Of]: Of[Name][0] extends "text" ? string : number;
};

export type MemosDatabase = Awaited<ReturnType<typeof openMemos>>;

/** @throws ApiError, here and in each method */
export async function openMemos(source: Source, openForeign: Platform["openForeign"]) {
  const file = await sqliteFile(source);
  if (!file) {
    throw refusal(
      message("memos.not-a-database", "This is not a database of Memos. Give its memos_prod.db, or a ZIP that has it."),
    );
  }
  const log = source.entries.find(({ path }) => path === `${file.path}-wal`);
  const sql = await load(file, log, openForeign);

  function all<Found>(statement: string, params?: SqlValue[]): Found[] {
    try {
      return sql.all<Found>(statement, params);
    } catch (error) {
      throw refusal(
        message(
          "memos.database-damaged",
          "This database is damaged or cut short. Stop Memos, and copy it again. ({cause})",
          { cause: messageOf(error).replace(/^.*: /, "") },
        ),
      );
    }
  }

  /** A view, a virtual table or a computed column could make a query endless. */
  function columnsOf(table: string): string[] {
    const isPlain = all("SELECT 1 FROM pragma_table_list(?) WHERE type = 'table' AND NOT wr", [table]).length > 0;
    const columns = isPlain
      ? all<{ name: string }>("SELECT name FROM pragma_table_xinfo(?) WHERE hidden = 0", [table])
      : [];
    return columns.map(({ name }) => name);
  }

  /** None if the table is missing. A missing column reads as empty. */
  function* rows<const Of extends Columns>(table: string, fields: Of): Generator<Row<Of>> {
    const present = columnsOf(table);
    if (present.length === 0) return;
    const list = Object.entries(fields).map(([field, [type, ...names]]) => {
      const column = [field, ...names].find((name) => present.includes(name));
      const source = column ? `"${column}"` : "NULL";
      const sqlType = type === "text" ? "TEXT" : "INTEGER";
      return `CAST(coalesce(${source}, '') AS ${sqlType}) AS "${field}"`;
    });
    let last = -Infinity;
    while (true) {
      const page = all<Row<Of>>(
        `SELECT _rowid_ AS rowId, ${list} FROM "${table}" WHERE _rowid_ > ? ORDER BY _rowid_ LIMIT ${PAGE_ROWS}`,
        [last],
      );
      yield* page;
      const next = page.at(-1)?.rowId ?? last;
      // Damaged pages can lead in a circle.
      if (page.length < PAGE_ROWS || next <= last) return;
      last = next;
    }
  }

  if (!columnsOf("memo").includes("content")) {
    throw refusal(
      message(
        "memos.other-database",
        "This is an SQLite database, but not one of Memos. If it is Satchel's, use “Restore from a file” instead.",
      ),
    );
  }
  return {
    file,
    log,
    rows,
    columnsOf,
    blobOf(table: string, rowId: number): Uint8Array | undefined {
      const isThere = columnsOf(table).includes("blob");
      const [row] = isThere
        ? all<{ bytes: Uint8Array | null }>(`SELECT CAST("blob" AS BLOB) AS bytes FROM "${table}" WHERE _rowid_ = ?`, [
            rowId,
          ])
        : [];
      return row?.bytes ?? undefined;
    },
  };
}

async function load(file: Entry, log: Entry | undefined, openForeign: Platform["openForeign"]): Promise<Sql> {
  try {
    const tooLarge = () =>
      refusal(message("memos.database-too-large", "This database has more than 1 GiB, which is the limit."));
    if (Math.max(file.size, log?.size ?? 0) > MAX_BYTES) throw tooLarge();
    const { size = file.size, pages } = committedPages(log ? await bytesOf(log) : new Uint8Array());
    if (size > MAX_BYTES) throw tooLarge();
    async function* pieces(): AsyncGenerator<[number, Uint8Array]> {
      let offset = 0;
      for await (const chunk of file.read()) {
        yield [offset, chunk];
        offset += chunk.length;
      }
      yield* pages;
    }
    return await openForeign(Math.max(size, 512), pieces());
  } catch (error) {
    throw error instanceof BadEntry
      ? refusal(message("memos.not-unpacked", "The database cannot be unpacked. {cause}", { cause: error.info }))
      : error;
  }
}
