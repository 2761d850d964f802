import { one, type Sql } from "./sql.ts";

/** A commit that takes the log past this many pages also copies them into the database. */
export const CHECKPOINT_PAGES = 2000;
const EARLY_CHECKPOINT_PAGES = 900;

/** Lets long work do that copying as a step of its own, so that no request waits for both a slice and a checkpoint. */
export function checkpointIfDue(sql: Sql): boolean {
  const { log, checkpointed } = one<{ log: number; checkpointed: number }>(sql, "PRAGMA wal_checkpoint(NOOP)");
  // Checkpoints are off while the database's file is being copied.
  const isDue =
    log - checkpointed > EARLY_CHECKPOINT_PAGES &&
    one<{ wal_autocheckpoint: number }>(sql, "PRAGMA wal_autocheckpoint").wal_autocheckpoint > 0;
  if (isDue) sql.run("PRAGMA wal_checkpoint(PASSIVE)");
  return isDue;
}
