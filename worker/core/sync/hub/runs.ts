import { randomText } from "../../auth/secrets.ts";
import type { Platform } from "../../platform.ts";
import type { Sql } from "../../store/sql.ts";
import type { Mark, Telling } from "../protocol.ts";
import { headOf } from "../versions.ts";

/** A server cannot tell that it was restored from a backup, so it takes each start for a new branch of its history. */
export const newRun = () => randomText(10);

export function startRun(sql: Sql, run: string): void {
  sql.run("INSERT OR IGNORE INTO runs (uid, start_seq) VALUES (?, ?)", [run, headOf(sql)]);
}

export function tell({ sql, now }: Platform, run: string, seen?: Mark): Telling {
  const seq = headOf(sql);
  const end =
    seen &&
    sql.get<{ seq: number }>(
      "SELECT coalesce((SELECT start_seq FROM runs WHERE id > r.id ORDER BY id LIMIT 1), ?) AS seq FROM runs r WHERE uid = ?",
      [seq, seen.run],
    );
  return { mark: { run, seq }, isRewound: !!seen && (!end || seen.seq > end.seq), time: now() };
}
