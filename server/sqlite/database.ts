import { copyFileSync, mkdirSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import initSqlite, { type Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { formatOf, MIGRATIONS } from "../../worker/core/store/migrate.ts";
import type { Sql } from "../../worker/core/store/sql.ts";
import { connect } from "../../worker/sqlite/driver.ts";
import { commitsSettled, installVfs, VFS_NAME } from "./vfs.ts";

export const DATABASE_FILE = "satchel.db";
const SIZES = {
  // Small, because the system caches the file too, and a read from there is cheap.
  cacheKibibytes: 12 * 1024,
  // Long, so that a page which many saves change is copied seldom.
  logPages: 8000,
};

export async function loadSqlite(): Promise<Sqlite3Static> {
  const sqlite3 = await initSqlite();
  installVfs(sqlite3);
  return sqlite3;
}

export interface Database {
  sql: Sql;
  /** A commit returns before it is on disk. This resolves when all are. @throws ApiError */
  settled(): Promise<void>;
  close(): void;
}

/** The caller holds the directory's lock. Closing empties the log into the file. @throws ApiError */
export function openDatabase(sqlite3: Sqlite3Static, directory: string): Database {
  const filename = join(directory, DATABASE_FILE);
  const db = new sqlite3.oo1.DB({ filename, flags: "c", vfs: VFS_NAME });
  try {
    const sql = connect(sqlite3, db, SIZES);
    // Also takes in a log that a crash left.
    formatOf(sql);
    return { sql, settled: () => commitsSettled(filename), close: () => db.close() };
  } catch (error) {
    db.close();
    throw error;
  }
}

/** Keeps a copy of a database that is about to be migrated. */
export function snapshotIfOld(sql: Sql, directory: string): void {
  const format = formatOf(sql);
  if (format === 0 || format === MIGRATIONS.length) return;
  sql.script("PRAGMA wal_checkpoint(TRUNCATE)");
  mkdirSync(join(directory, "snapshots"), { recursive: true });
  copyFileSync(join(directory, DATABASE_FILE), join(directory, "snapshots", `format-${format}.db`));
}

export const eraseSnapshots = (directory: string) => rm(join(directory, "snapshots"), { recursive: true, force: true });
