import initSqlite from "@sqlite.org/sqlite-wasm";
import type { Platform } from "../../core/kernel/platform/platform.ts";
import { createSql } from "./driver.ts";

/** An engine that reaches no storage. */
export function startBareEngine() {
  const disable = { vfs: { kvvfs: true, opfs: true, "opfs-vfs": true, "opfs-wl": true, "opfs-sahpool": true } };
  Object.assign(globalThis, { sqlite3ApiConfig: { disable } });
  return initSqlite();
}

/** It gets an engine of its own, so that it can harm nothing of Satchel's, and its memory is freed with it. */
export const openForeign: Platform["openForeign"] = async (size, pieces) => {
  const sqlite3 = await startBareEngine();
  const { capi, wasm } = sqlite3;
  const start = Number(wasm.alloc(size));
  for await (const [offset, bytes] of pieces) {
    if (offset < size) wasm.heap8u().set(bytes.subarray(0, size - offset), start + offset);
  }
  // The header's mark of a write-ahead log, which a database in memory cannot have.
  wasm.heap8u().fill(1, start + 18, start + 20);
  const db = new sqlite3.oo1.DB(":memory:");
  db.checkRc(capi.sqlite3_deserialize(db, "main", start, size, size, capi.SQLITE_DESERIALIZE_READONLY));
  capi.sqlite3_db_config(db, capi.SQLITE_DBCONFIG_DEFENSIVE, 1, 0);
  capi.sqlite3_db_config(db, capi.SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, 0);
  capi.sqlite3_db_config(db, capi.SQLITE_DBCONFIG_ENABLE_VIEW, 0, 0);
  return createSql(sqlite3, db);
};
