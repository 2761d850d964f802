import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Sql } from "../../worker/core/kernel/sql/sql.ts";
import { TICKS_PER_MILLISECOND } from "../../worker/core/kernel/store/store.ts";
import { formatOf } from "../../worker/core/migrations/migrate.ts";
import { DATABASE_FILE } from "../disk/names.ts";

/** Releases up to 0.1.2 left no stamps. This tells their backups and copies from a folder that is upgraded in place. */

/** Call it before the server writes to the folder. Its result gives the answer, once the database is migrated. */
export function inspectUnstampedFolder(data: string, sql: Sql): () => boolean {
  if (formatOf(sql) === 0) return () => false;
  // Each start of those releases made this folder, and their `satchel backup` left it out.
  const hasServed = existsSync(join(data, "tmp"));
  const lastChange = sql.get<{ clock: number }>("SELECT clock FROM changes ORDER BY seq DESC LIMIT 1");

  return function isCopy(): boolean {
    if (!hasServed) return true;
    // Where no birth time is recorded, Node gives the time of the last write in its place. After a write, that shows.
    sql.run("PRAGMA wal_checkpoint(PASSIVE)");
    const { birthtimeMs, ctimeMs } = statSync(join(data, DATABASE_FILE));
    return !!lastChange && birthtimeMs < ctimeMs && birthtimeMs > lastChange.clock / TICKS_PER_MILLISECOND;
  };
}
