import { one, type Sql } from "./sql.ts";

/** For a write that is done again if a power cut takes it. It is lost whole or not at all, and the next usual commit flushes it. */
export function withoutFlush(sql: Sql, commit: () => void): void {
  const { synchronous } = one<{ synchronous: number }>(sql, "PRAGMA synchronous");
  sql.script("PRAGMA synchronous = NORMAL");
  try {
    commit();
  } finally {
    sql.script(`PRAGMA synchronous = ${synchronous}`);
  }
}
