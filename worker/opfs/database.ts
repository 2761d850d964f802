import initSqlite, { type Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { ApiError, messageOf } from "../contract/errors.ts";
import { pause } from "../contract/pause.ts";
import type { Sql } from "../core/store/sql.ts";
import { createSql } from "../sqlite/driver.ts";
import { createLogFile, type LogFile } from "./log-file.ts";
import { installPool } from "./pool.ts";
import { assertPoolIsWhole, DATABASE_PATH, POOL_DIRECTORY } from "./pool-files.ts";

/** The database, its log, a rollback journal, and a spare. */
const POOL_CAPACITY = 4;
const CACHE_KIBIBYTES = 32 * 1024;
/** The last owner's handles can outlive its lock for a moment. These waits add up to about 5 s. */
const RETRY_DELAYS = [10, 20, 40, 80, 150, 200, 250, 250, 250, 250, 500, 1000, 1000, 1000];

export interface OpfsDatabase {
  sql: Sql;
  log: LogFile;
  /** Whether the last I/O error came from the quota. SQLite reports them all alike. */
  isQuotaSpent(neededBytes: number): Promise<boolean>;
}

/** @throws ApiError with a reason that says why not. There is no fallback to memory. */
export async function openDatabase(): Promise<OpfsDatabase> {
  let lastPoolError: unknown;
  const sqlite3 = startSqlite((...logged) => {
    lastPoolError = logged.at(-1);
  });
  const pool = await openPool(await storageRoot(), sqlite3);
  const db = new pool.OpfsSAHPoolDb(DATABASE_PATH);
  const sql = createSql(await sqlite3, db);
  // Without shared memory, WAL works only under an exclusive lock that is taken first.
  sql.script(`PRAGMA locking_mode = EXCLUSIVE; PRAGMA cache_size = -${CACHE_KIBIBYTES}; PRAGMA temp_store = MEMORY`);
  return {
    sql,
    log: createLogFile(await sqlite3, db, sql),
    async isQuotaSpent(neededBytes) {
      if (lastPoolError instanceof DOMException && lastPoolError.name === "QuotaExceededError") return true;
      const { usage = 0, quota = Number.POSITIVE_INFINITY } = await navigator.storage.estimate();
      return quota - usage < neededBytes;
    },
  };
}

function startSqlite(onError: (...logged: unknown[]) => void): Promise<Sqlite3Static> {
  // The other OPFS back ends need special headers and would start workers of their own.
  const disable = { vfs: { kvvfs: true, opfs: true, "opfs-vfs": true, "opfs-wl": true } };
  Object.assign(globalThis, { sqlite3ApiConfig: { disable, error: onError } });
  return initSqlite();
}

async function storageRoot(): Promise<FileSystemDirectoryHandle> {
  try {
    if (!FileSystemFileHandle.prototype.createSyncAccessHandle) throw new Error("no synchronous file access");
    return await navigator.storage.getDirectory();
  } catch (error) {
    throw new ApiError(
      "unavailable",
      `This browser gives Satchel no private file system (OPFS): ${messageOf(error)}`,
      "STORAGE_UNAVAILABLE",
    );
  }
}

async function openPool(root: FileSystemDirectoryHandle, sqlite3: Promise<Sqlite3Static>) {
  for (let attempt = 0; ; attempt++) {
    try {
      await assertPoolIsWhole(root);
      return await installPool(await sqlite3, POOL_DIRECTORY, POOL_CAPACITY);
    } catch (error) {
      if (!isContention(error)) throw error;
      const delay = RETRY_DELAYS[attempt];
      if (delay === undefined) {
        throw new ApiError("unavailable", "Another tab or window still has the database open.", "DATABASE_BUSY");
      }
      await pause(delay);
    }
  }
}

/** How browsers say that another worker holds, or has just written, a file. */
const isContention = (error: unknown) =>
  error instanceof DOMException &&
  ["NoModificationAllowedError", "InvalidStateError", "NotReadableError"].includes(error.name);
