import { ApiError } from "../../../contract/errors.ts";
import { one, type Sql } from "./sql.ts";

/** Long work checkpoints at this share of the log's limit, so that a checkpoint takes about as long as a slice. */
const EARLY = 0.15;
const LONG_LOG_PAGES = 200;

const limitOf = (sql: Sql) => one<{ wal_autocheckpoint: number }>(sql, "PRAGMA wal_autocheckpoint").wal_autocheckpoint;

/** Checkpoints are off while the database's file is being copied. */
export const isHeldStill = (sql: Sql) => limitOf(sql) === 0;

export const logOf = (sql: Sql) => one<{ log: number; checkpointed: number }>(sql, "PRAGMA main.wal_checkpoint(NOOP)");

/** Lets long work copy the log into the database as a step of its own, so that no request waits for both a slice and a checkpoint. */
export function checkpointIfDue(sql: Sql): boolean {
  const { log, checkpointed } = logOf(sql);
  const isDue = log - checkpointed > EARLY * limitOf(sql) && !isHeldStill(sql);
  if (isDue) sql.run("PRAGMA main.wal_checkpoint(PASSIVE)");
  return isDue;
}

/** Copies the log into the database and cuts it to nothing. @throws ApiError, at once, if another program's read keeps it */
export function truncateLog(sql: Sql): void {
  const { timeout } = one<{ timeout: number }>(sql, "PRAGMA busy_timeout");
  sql.script("PRAGMA busy_timeout = 0");
  try {
    if (one<{ busy: number }>(sql, "PRAGMA main.wal_checkpoint(TRUNCATE)").busy) {
      throw new ApiError("unavailable", "Another program is using the database. Try again when it has finished.");
    }
  } finally {
    sql.script(`PRAGMA busy_timeout = ${timeout}`);
  }
}

/** A start reads all of the log. Each call of the result empties a long one that has not grown since the last call. */
export function createLogTrimmer(sql: Sql): () => void {
  let [seen, tried] = [0, 0];
  return () => {
    const [before, { log }] = [seen, logOf(sql)];
    seen = log;
    if (log < LONG_LOG_PAGES || log !== before || log === tried || isHeldStill(sql)) return;
    // With storage full this fails, and would again.
    tried = log;
    // The log starts anew only with the next write, so one is made that changes nothing.
    const { user_version } = one<{ user_version: number }>(sql, "PRAGMA user_version");
    sql.script(`PRAGMA main.wal_checkpoint(PASSIVE); PRAGMA main.user_version = ${user_version}`);
    tried = 0;
  };
}

/** Lets the database's file be copied while saving goes on: the log is emptied into the file, and new writes then stay in the log. */
export function createStillness(sql: Sql) {
  const limit = limitOf(sql);
  let holds = 0;
  return {
    isHeld: () => holds > 0,
    hold(): () => void {
      if (holds === 0) sql.script("PRAGMA main.wal_checkpoint(PASSIVE); PRAGMA wal_autocheckpoint = 0");
      holds++;
      return () => void (--holds === 0 && sql.script(`PRAGMA wal_autocheckpoint = ${limit}`));
    },
  };
}
