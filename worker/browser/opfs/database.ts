import type { SAHPoolUtil, Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { ApiError, infoOf } from "../../contract/errors.ts";
import { message } from "../../contract/message.ts";
import { pause } from "../../contract/pause.ts";
import type { Sql } from "../../core/kernel/sql/sql.ts";
import { connect } from "../sqlite/driver.ts";
import type { Engine } from "./engine.ts";
import { createLogFile, type LogFile } from "./log-file.ts";
import { importDatabase, installPool } from "./pool.ts";
import { assertPoolIsWhole, DATABASE_PATH, POOL_DIRECTORY } from "./pool-files.ts";
import { takeStaged } from "./staged.ts";

/** The database, its log, a rollback journal, and a spare. */
const POOL_CAPACITY = 4;
/** The last owner's handles can outlive its lock for a moment. These waits add up to about 5 s. */
const RETRY_DELAYS = [10, 20, 40, 80, 150, 200, 250, 250, 250, 250, 500, 1000, 1000, 1000];

/** @throws ApiError with a reason that says why not. There is no fallback to memory. */
export async function openDatabase({ sqlite3 }: Engine): Promise<{ sql: Sql; log: LogFile }> {
  await assertStorage();
  const db = new (await openPool(sqlite3)).OpfsSAHPoolDb(DATABASE_PATH);
  const sql = connect(await sqlite3, db);
  return { sql, log: createLogFile(await sqlite3, db, sql) };
}

async function assertStorage(): Promise<void> {
  try {
    if (!FileSystemFileHandle.prototype.createSyncAccessHandle) throw new Error("no synchronous file access");
    await navigator.storage.getDirectory();
  } catch (error) {
    throw new ApiError(
      "unavailable",
      message("storage.no-opfs", "This browser gives Satchel no private file system (OPFS): {cause}", {
        cause: infoOf(error),
      }),
      "STORAGE_UNAVAILABLE",
    );
  }
}

async function openPool(sqlite3: Promise<Sqlite3Static>): Promise<SAHPoolUtil> {
  const install = async () => installPool(await sqlite3, POOL_DIRECTORY, POOL_CAPACITY);
  for (let attempt = 0; ; attempt++) {
    try {
      const replaced = await takeStaged(async (content) => {
        const pool = await install();
        if (content) await importDatabase(pool, content);
        return pool;
      });
      return replaced ?? (await assertPoolIsWhole().then(install));
    } catch (error) {
      if (!isContention(error)) throw error;
      const delay = RETRY_DELAYS[attempt];
      if (delay === undefined) {
        throw new ApiError(
          "unavailable",
          message("database.open-in-other-tab", "Another tab or window still has the database open."),
          "DATABASE_BUSY",
        );
      }
      await pause(delay);
    }
  }
}

/** How browsers say that another worker holds, or has just written, a file. */
const isContention = (error: unknown) =>
  error instanceof DOMException &&
  ["NoModificationAllowedError", "InvalidStateError", "NotReadableError"].includes(error.name);
