import { randomText } from "../../auth/secrets.ts";
import { hasPublicAccess } from "../../instance/settings.ts";
import type { Platform } from "../../platform.ts";
import { one, type Sql } from "../../store/sql.ts";
import type { Mark, Telling } from "../protocol.ts";

/** A server cannot tell that it was restored from a backup, so it takes each start for a new branch of its history. */
export const newRun = () => randomText(10);

const positionOf = (sql: Sql) =>
  one<{ seq: number }>(sql, "SELECT coalesce(max(seq), 0) AS seq FROM sqlite_sequence WHERE name = 'versions'").seq;

/** Takes a position in the log for a step that changes no record, so that a restore which loses it is noticed. */
export const skipPosition = (sql: Sql) => sql.run("UPDATE sqlite_sequence SET seq = seq + 1 WHERE name = 'versions'");

export function startRun(sql: Sql, run: string): void {
  sql.run("INSERT OR IGNORE INTO runs (uid, start_seq) VALUES (?, ?)", [run, positionOf(sql)]);
}

export function tell(platform: Platform, run: string, seen?: Mark): Telling {
  const { sql, now } = platform;
  const seq = positionOf(sql);
  const end =
    seen &&
    sql.get<{ seq: number }>(
      "SELECT coalesce((SELECT start_seq FROM runs WHERE id > r.id ORDER BY id LIMIT 1), ?) AS seq FROM runs r WHERE uid = ?",
      [seq, seen.run],
    );
  return {
    mark: { run, seq },
    isRewound: !!seen && (!end || seen.seq > end.seq),
    time: now(),
    hasPublicAccess: hasPublicAccess(platform),
  };
}
