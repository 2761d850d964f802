import { deleteMeta, readMeta, writeMeta } from "../store/meta.ts";
import type { Sql } from "../store/sql.ts";
import { type Store, secondsOf, type Transaction } from "../store/store.ts";

interface LastBackup {
  /** Unix seconds. */
  time: number;
  /** The position in the change log up to which it holds everything. */
  head: number;
}

export const readLastBackup = (sql: Sql): LastBackup | undefined =>
  JSON.parse(readMeta(sql, "lastBackup") ?? "null") ?? undefined;

export function recordBackup(store: Store, backup: LastBackup): void {
  store.write(({ sql }) => {
    if (backup.head < (readLastBackup(sql)?.head ?? 0)) return;
    writeMeta(sql, "lastBackup", JSON.stringify(backup));
    deleteMeta(sql, "pendingSince");
  });
}

/** The time of the oldest change to a note or a file that no backup has. */
export function pendingSince(sql: Sql): number | undefined {
  const oldest = sql.get<{ clock: number }>(
    "SELECT clock FROM changes WHERE seq > ? AND +entity IN ('note', 'attachment') AND NOT erased ORDER BY seq LIMIT 1",
    [readLastBackup(sql)?.head ?? 0],
  );
  return oldest && Number(readMeta(sql, "pendingSince") ?? secondsOf(oldest.clock));
}

/** The log keeps only a note's newest change, so one that is edited daily would never seem to have waited. */
export function notePendingChanges({ sql }: Transaction): boolean {
  const since = pendingSince(sql);
  if (since === undefined) deleteMeta(sql, "pendingSince");
  else if (!readMeta(sql, "pendingSince")) writeMeta(sql, "pendingSince", String(since));
  return false;
}
