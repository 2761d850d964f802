import { ApiError } from "../contract/errors.ts";
import type { Snapshot } from "../contract/transfer.ts";
import { CHECKPOINT_PAGES } from "../core/store/checkpoint.ts";
import type { Sql } from "../core/store/sql.ts";
import { type PoolFile, readLiveDatabase, readPoolFiles } from "../opfs/pool-files.ts";
import { takeSnapshot } from "./snapshots.ts";

export type Still = ReturnType<typeof createStill>;

/**
 * Lets the database's file be copied while saving goes on, and with no room for a second copy: the log is emptied into
 * the file, and new writes then stay in the log. `sql` is missing if the database did not open.
 */
export function createStill(sql?: Sql) {
  let readers = 0;

  /** Without an open database there is no telling what the log holds, so that comes along. */
  async function hold(): Promise<{ files: PoolFile[]; release(): void }> {
    if (!sql) return { files: await readPoolFiles(), release() {} };
    if (readers === 0) sql.script("PRAGMA wal_checkpoint(PASSIVE); PRAGMA wal_autocheckpoint = 0");
    readers++;
    const release = () => void (--readers === 0 && sql.script(`PRAGMA wal_autocheckpoint = ${CHECKPOINT_PAGES}`));
    try {
      return { files: [await readLiveDatabase()], release };
    } catch (error) {
      release();
      throw error;
    }
  }

  async function snapshot(cause: Snapshot["cause"]): Promise<void> {
    if (readers > 0) throw new ApiError("conflict", "The database is being downloaded. Try again when that is done.");
    const { files, release } = await hold();
    await takeSnapshot(cause, files).finally(release);
  }

  return { hold, snapshot };
}
