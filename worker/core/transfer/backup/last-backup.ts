import { deleteMeta, readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { type Store, secondsOf, type Transaction } from "../../kernel/store/store.ts";
import type { StoredGaps } from "./gaps.ts";

interface LastBackup {
  /** Unix seconds. */
  time: number;
  /** The position in the change log up to which it holds everything. */
  head: number;
}

/** The first user's keys have no number, as in databases that could have only one user. */
const keyOf = <Name extends "lastBackup" | "pendingSince" | "incompleteExport">(name: Name, userId: number) =>
  userId === 1 ? name : (`${name} ${userId}` as const);

export const readLastBackup = (sql: Sql, userId: number): LastBackup | undefined =>
  JSON.parse(readMeta(sql, keyOf("lastBackup", userId)) ?? "null") ?? undefined;

export function recordBackup(store: Store, userId: number, backup: LastBackup): void {
  store.write(({ sql }) => {
    if (backup.head < (readLastBackup(sql, userId)?.head ?? 0)) return;
    writeMeta(sql, keyOf("lastBackup", userId), JSON.stringify(backup));
    deleteMeta(sql, keyOf("pendingSince", userId), keyOf("incompleteExport", userId));
  });
}

interface IncompleteExport extends StoredGaps {
  /** Unix seconds. */
  time: number;
}

export const readIncompleteExport = (sql: Sql, userId: number): IncompleteExport | undefined =>
  JSON.parse(readMeta(sql, keyOf("incompleteExport", userId)) ?? "null") ?? undefined;

export function recordIncompleteExport(store: Store, userId: number, incomplete: IncompleteExport): void {
  store.write(({ sql }) => writeMeta(sql, keyOf("incompleteExport", userId), JSON.stringify(incomplete)));
}

/** The time of the oldest change to one of the user's notes or files that no backup has. */
export function pendingSince(sql: Sql, userId: number): number | undefined {
  const oldest = sql.get<{ clock: number }>(
    `SELECT clock FROM changes c WHERE seq > ?1 AND ?2 = CASE +entity
       WHEN 'note' THEN (SELECT author_id FROM notes WHERE uid = c.uid)
       WHEN 'attachment' THEN (SELECT author_id FROM attachments WHERE uid = c.uid) END
     ORDER BY seq LIMIT 1`,
    [readLastBackup(sql, userId)?.head ?? 0, userId],
  );
  return oldest && Number(readMeta(sql, keyOf("pendingSince", userId)) ?? secondsOf(oldest.clock));
}

/** The log keeps only a note's newest change, so one that is edited daily would never seem to have waited. */
export function notePendingChanges({ sql }: Transaction): boolean {
  for (const { id } of sql.all<{ id: number }>("SELECT id FROM users")) {
    const key = keyOf("pendingSince", id);
    const since = pendingSince(sql, id);
    if (since === undefined) deleteMeta(sql, key);
    else if (!readMeta(sql, key)) writeMeta(sql, key, String(since));
  }
  return false;
}
