import { ApiError } from "../../contract/errors.ts";
import { message } from "../../contract/message.ts";
import type { Snapshot } from "../../contract/transfer.ts";
import { areCheckpointsPaused, createCheckpointPauser } from "../../core/kernel/sql/checkpoint.ts";
import type { Sql } from "../../core/kernel/sql/sql.ts";
import { type PoolFile, readLiveDatabase, readPoolFiles } from "../opfs/pool-files.ts";
import { takeSnapshot } from "./snapshots.ts";

export type RawDatabase = ReturnType<typeof createRawDatabase>;

/** Reads the database's file while saving goes on, with no room needed for a second copy. `sql` is missing if it did not open. */
export function createRawDatabase(sql?: Sql) {
  const pauseCheckpoints = sql && createCheckpointPauser(sql);

  /** Without an open database there is no telling what the log holds, so that comes along. */
  async function hold(): Promise<{ files: PoolFile[]; release(): void }> {
    if (!pauseCheckpoints) return { files: await readPoolFiles(), release() {} };
    const release = pauseCheckpoints();
    try {
      return { files: [await readLiveDatabase()], release };
    } catch (error) {
      release();
      throw error;
    }
  }

  async function snapshot(cause: Snapshot["cause"]): Promise<void> {
    if (sql && areCheckpointsPaused(sql)) {
      throw new ApiError(
        "conflict",
        message("database.being-downloaded", "The database is being downloaded. Try again when that is done."),
      );
    }
    const { files, release } = await hold();
    await takeSnapshot(cause, files).finally(release);
  }

  return { hold, snapshot };
}
