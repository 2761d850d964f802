import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { one, type Sql } from "./sql.ts";

/** Long work checkpoints at this share of the log's limit, so that a checkpoint takes about as long as a slice. */
const EARLY = 0.15;
const LONG_LOG_PAGES = 200;

const limitOf = (sql: Sql) => one<{ wal_autocheckpoint: number }>(sql, "PRAGMA wal_autocheckpoint").wal_autocheckpoint;

/** Checkpoints are off while the database's file is being copied. */
export const areCheckpointsPaused = (sql: Sql) => limitOf(sql) === 0;

export const logOf = (sql: Sql) => one<{ log: number; checkpointed: number }>(sql, "PRAGMA main.wal_checkpoint(NOOP)");

/** Lets long work copy the log into the database as a step of its own, so that no request waits for both a slice and a checkpoint. */
export function checkpointIfDue(sql: Sql): boolean {
  const { log, checkpointed } = logOf(sql);
  const isDue = log - checkpointed > EARLY * limitOf(sql) && !areCheckpointsPaused(sql);
  if (isDue) sql.run("PRAGMA main.wal_checkpoint(PASSIVE)");
  return isDue;
}

/** Copies the log into the database and cuts it to nothing. @throws ApiError, at once, if another program's read keeps it */
export function truncateLog(sql: Sql): void {
  const { timeout } = one<{ timeout: number }>(sql, "PRAGMA busy_timeout");
  sql.script("PRAGMA busy_timeout = 0");
  try {
    if (one<{ busy: number }>(sql, "PRAGMA main.wal_checkpoint(TRUNCATE)").busy) {
      throw new ApiError(
        "unavailable",
        message(
          "database.used-by-other-program",
          "Another program is using the database. Try again when it has finished.",
        ),
      );
    }
  } finally {
    sql.script(`PRAGMA busy_timeout = ${timeout}`);
  }
}

/** A start reads all of the log. Each call of the result empties a long log that has not grown since the last call. */
export function createLogTrimmer(sql: Sql): () => void {
  let lastPages = 0;
  /** With storage full, trimming fails, and would fail again for a log of the same size. */
  let failedAtPages = 0;
  return function trim() {
    const pages = logOf(sql).log;
    const hasGrown = pages !== lastPages;
    lastPages = pages;
    if (pages < LONG_LOG_PAGES || hasGrown || pages === failedAtPages || areCheckpointsPaused(sql)) return;
    failedAtPages = pages;
    // The log starts anew only with the next write, so one is made that changes nothing.
    const { user_version } = one<{ user_version: number }>(sql, "PRAGMA user_version");
    sql.script(`PRAGMA main.wal_checkpoint(PASSIVE); PRAGMA main.user_version = ${user_version}`);
    failedAtPages = 0;
  };
}

/** A pause lets the database's file be copied while saving goes on: the log is emptied into the file, and new writes stay in the log. */
export function createCheckpointPauser(sql: Sql) {
  const limit = limitOf(sql);
  let pauses = 0;
  return function pauseCheckpoints(): () => void {
    if (pauses === 0) sql.script("PRAGMA main.wal_checkpoint(PASSIVE); PRAGMA wal_autocheckpoint = 0");
    pauses += 1;
    return function resumeCheckpoints() {
      pauses -= 1;
      if (pauses === 0) sql.script(`PRAGMA wal_autocheckpoint = ${limit}`);
    };
  };
}
