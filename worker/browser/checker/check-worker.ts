import { expose } from "comlink";
import type { Sql, SqlValue } from "../../core/kernel/sql/sql.ts";
import { createSql } from "../sqlite/driver.ts";
import { startBareEngine } from "../sqlite/foreign.ts";
import { BLOB_VFS, installBlobVfs } from "./blob-vfs.ts";

/** Holds the indexes of a large table, in which the check looks up each row. */
const CACHE_KIBIBYTES = 48 * 1024;

let opened: Promise<Sql> | undefined;

async function open(content: Blob): Promise<Sql> {
  const sqlite3 = await startBareEngine();
  installBlobVfs(sqlite3, content);
  const sql = createSql(sqlite3, new sqlite3.oo1.DB("file:satchel.db?immutable=1", "r", BLOB_VFS));
  sql.script(`PRAGMA cache_size = -${CACHE_KIBIBYTES}; PRAGMA temp_store = MEMORY`);
  return sql;
}

expose({
  async get(content: Blob, statement: string, params: SqlValue[]) {
    opened ??= open(content);
    return (await opened).get(statement, params);
  },
});
