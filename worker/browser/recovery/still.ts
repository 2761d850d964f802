import { ApiError } from "../../contract/errors.ts";
import type { Snapshot } from "../../contract/transfer.ts";
import { createStillness } from "../../core/kernel/sql/checkpoint.ts";
import type { Sql } from "../../core/kernel/sql/sql.ts";
import { type PoolFile, readLiveDatabase, readPoolFiles } from "../opfs/pool-files.ts";
import { takeSnapshot } from "./snapshots.ts";

export type Still = ReturnType<typeof createStill>;

/** Reads the database's file while saving goes on, with no room needed for a second copy. `sql` is missing if it did not open. */
export function createStill(sql?: Sql) {
  const stillness = sql && createStillness(sql);

  /** Without an open database there is no telling what the log holds, so that comes along. */
  async function hold(): Promise<{ files: PoolFile[]; release(): void }> {
    if (!stillness) return { files: await readPoolFiles(), release() {} };
    const release = stillness.hold();
    try {
      return { files: [await readLiveDatabase()], release };
    } catch (error) {
      release();
      throw error;
    }
  }

  async function snapshot(cause: Snapshot["cause"]): Promise<void> {
    if (stillness?.isHeld())
      throw new ApiError("conflict", "The database is being downloaded. Try again when that is done.");
    const { files, release } = await hold();
    await takeSnapshot(cause, files).finally(release);
  }

  return { hold, snapshot };
}
