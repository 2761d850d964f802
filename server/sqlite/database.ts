import { closeSync, existsSync, fdatasyncSync, mkdirSync, openSync, renameSync, rmSync } from "node:fs";
import { rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { DatabaseSync } from "@photostructure/sqlite";
import { ApiError, messageOf } from "../../worker/contract/errors.ts";
import type { Sql } from "../../worker/core/kernel/sql/sql.ts";
import { isDamage } from "../../worker/core/kernel/sql/tolerant-sql.ts";
import { formatOf, MIGRATIONS } from "../../worker/core/migrations/migrate.ts";
import { syncDirectory, syncFile } from "../disk/durable.ts";
import { DATABASE_FILE, SNAPSHOTS_FOLDER } from "../disk/names.ts";
import { createNativeSql, type DriverEvents } from "./driver.ts";
import { openReader } from "./reader.ts";
import { createSharedSync } from "./shared-sync.ts";
import { createVacuum } from "./vacuum.ts";

/** Long, so that a page which many saves change is copied seldom. */
export const LOG_PAGES = 8000;
/** Small, because the system caches the file too, and a read from there is cheap. */
const CACHE_KIBIBYTES = 12 * 1024;
/** A log that grew for a reader's sake is cut back to this. */
const LOG_LIMIT_BYTES = 36 * 1024 * 1024;
/** Only another program's write makes the server wait, and every request waits with it. */
const BUSY_MILLISECONDS = 1000;
const SQLITE_IOERR_FSYNC = 1034;

export interface Database {
  sql: Sql;
  /** Resolves when every commit so far is on disk. @throws ApiError once a sync has failed */
  settled(): Promise<void>;
  close(): void;
}

export interface OwnedDatabase extends Database {
  /** From now on a commit returns before it is on disk, so that several can share one sync. */
  deferSyncs(): void;
  /** Resolves when a write would not have to wait for a vacuum. */
  writable(): Promise<void> | undefined;
}

/**
 * Opens a database's file, which is made if need be. Closing leaves only that file, unless another program has it open.
 *
 * While it is open, nothing else in this process may open the file or its `-shm`: closing a descriptor drops all of the
 * process's locks on its file.
 */
export function connect(file: string, events?: DriverEvents) {
  // SQLite would let everyone read a new file. The log gets the same permissions.
  if (!existsSync(file)) closeSync(openSync(file, "a", 0o600));
  const db = new DatabaseSync(file, { timeout: BUSY_MILLISECONDS });
  const sql = createNativeSql(db, events);

  function close(): void {
    if (!db.isOpen) return;
    try {
      // The binding cannot finalize statements, so SQLite only closes once they are collected. Leaving WAL mode does now what
      // closing would: it empties the log into the file and removes it. Entering it again only marks the file's header.
      db.exec("PRAGMA busy_timeout = 0; PRAGMA synchronous = FULL; PRAGMA wal_checkpoint(PASSIVE)");
      if (existsSync(`${file}-shm`)) db.exec("PRAGMA journal_mode = DELETE; PRAGMA journal_mode = WAL");
    } catch {
      // With another program reading, or no room, the log stays. The next start takes it in.
    }
    db.close();
  }

  return { db, sql, close };
}

/** The caller holds the directory's lock. @throws ApiError if the database is damaged or too new */
export function openDatabase(directory: string): OwnedDatabase {
  const file = join(directory, DATABASE_FILE);
  const logFile = `${file}-wal`;
  const commits = createSharedSync(syncLog);
  let log: number | undefined;

  function onIoError(error: Error, code: number): void {
    if (code === SQLITE_IOERR_FSYNC) commits.fail(error);
    else console.error(`satchel: ${error.message}`);
  }

  const { db, sql, close } = connect(file, { beforeWrite: commits.noteWrite, onIoError });

  function syncLog(): void {
    if (log === undefined) return;
    for (const path of [file, logFile]) {
      if (existsSync(path)) continue;
      // SQLite would go on writing to a file that no restart finds.
      db.exec("PRAGMA wal_checkpoint(PASSIVE)");
      throw new Error(`${basename(path)} was removed`);
    }
    fdatasyncSync(log);
  }

  function deferSyncs(): void {
    log = openSync(logFile, "r+");
    syncDirectory(directory);
    // At this level SQLite still syncs the log before a checkpoint, and before it writes over old frames.
    sql.script("PRAGMA synchronous = NORMAL");
  }

  try {
    // Also takes in a log that a crash left.
    formatOf(sql);
    sql.script(`PRAGMA cache_size = -${CACHE_KIBIBYTES}; PRAGMA temp_store = MEMORY; PRAGMA secure_delete = ON;
      PRAGMA wal_autocheckpoint = ${LOG_PAGES}; PRAGMA journal_size_limit = ${LOG_LIMIT_BYTES}; PRAGMA fullfsync = ON`);
  } catch (error) {
    db.close();
    throw error;
  }

  const vacuum = createVacuum(db, file, BUSY_MILLISECONDS);
  return {
    sql: { ...sql, vacuum: vacuum.run, openReader: async () => openReader(file) },
    deferSyncs,
    settled: commits.settled,
    writable: vacuum.running,
    close() {
      // A database that has not been put to use may be damaged, and tidying up would write to it.
      if (log === undefined) {
        if (db.isOpen) db.close();
        return;
      }
      closeSync(log);
      log = undefined;
      close();
    },
  };
}

/** Keeps a copy of a database that is about to be migrated. */
export function snapshotIfOld(sql: Sql, directory: string): void {
  const format = formatOf(sql);
  if (format === 0 || format === MIGRATIONS.length) return;
  const folder = join(directory, SNAPSHOTS_FOLDER);
  const file = join(folder, `format-${format}.db`);
  const unfinished = `${file}.part`;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    closeSync(openSync(unfinished, "w", 0o600));
    sql.run("VACUUM INTO ?", [unfinished]);
    syncFile(unfinished);
    renameSync(unfinished, file);
    syncDirectory(folder);
  } catch (error) {
    rmSync(unfinished, { force: true });
    if (isDamage(error)) {
      throw new Error(
        "the database is damaged, so it was not upgraded, and is as it was. Restore a backup, or run `satchel salvage FOLDER` to get all that can be read.",
      );
    }
    const cause = error instanceof ApiError && error.reason === "STORAGE_FULL" ? "The disk is full." : messageOf(error);
    throw new Error(`the database was not upgraded, because it could not be copied to ${folder} first. ${cause}`);
  }
}

export async function removeDatabase(file: string): Promise<void> {
  for (const suffix of ["", "-wal", "-shm"]) await rm(file + suffix, { force: true });
}

export const eraseSnapshots = (directory: string) =>
  rm(join(directory, SNAPSHOTS_FOLDER), { recursive: true, force: true });
