import { randomText } from "../../kernel/bytes/secrets.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { revocationCount } from "./revocations.ts";

/** Any start may be on a backup, so a server takes each for a new branch of its history. */
export const newRun = () => randomText(10);

export const positionOf = (sql: Sql) =>
  one<{ seq: number }>(sql, "SELECT coalesce(max(seq), 0) AS seq FROM sqlite_sequence WHERE name = 'versions'").seq;

/** Takes a position in the log for a step that changes no record, so that a restore which loses it is noticed. */
export const skipPosition = (sql: Sql) => sql.run("UPDATE sqlite_sequence SET seq = seq + 1 WHERE name = 'versions'");

export function startRun({ sql, now }: Platform, run: string): void {
  sql.run("INSERT OR IGNORE INTO runs (uid, start_seq, start_time, start_revocations) VALUES (?, ?, ?, ?)", [
    run,
    positionOf(sql),
    Math.floor(now()),
    revocationCount(sql),
  ]);
}

export const currentRun = (sql: Sql) =>
  sql.get<{ uid: string; startTime: number }>(
    "SELECT uid, start_time AS startTime FROM runs WHERE id = (SELECT max(id) FROM runs)",
  );

/** How far a run came in this database. Nothing if it is not part of its history. */
export function endOfRun(sql: Sql, run: string): { seq: number; revocations: number } | undefined {
  const row = sql.get<{ id: number }>("SELECT id FROM runs WHERE uid = ?", [run]);
  if (!row) return undefined;
  const next = sql.get<{ seq: number; revocations: number }>(
    "SELECT start_seq AS seq, start_revocations AS revocations FROM runs WHERE id > ? ORDER BY id LIMIT 1",
    [row.id],
  );
  return next ?? { seq: positionOf(sql), revocations: revocationCount(sql) };
}
