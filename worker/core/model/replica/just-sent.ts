import type { Key } from "../../kernel/entities/record.ts";
import type { Sql } from "../../kernel/sql/sql.ts";

/*
 * Another device may push between this one's pull and its push. So what the server has taken can still cross with what the next
 * pull brings. Until then its base is kept, in memory, because the note may yet be protected.
 */

export function createJustSent(sql: Sql): void {
  sql.run("CREATE TEMP TABLE IF NOT EXISTS just_sent (kind TEXT, uid TEXT, base TEXT, PRIMARY KEY (kind, uid))");
}

export function addJustSent(sql: Sql, { kind, id }: Key, base: string | null): void {
  sql.run("INSERT OR IGNORE INTO just_sent VALUES (?, ?, ?)", [kind, id, base]);
}

/** For a record that another replica has built on. */
export function dropJustSent(sql: Sql, { kind, id }: Key): void {
  sql.run("DELETE FROM just_sent WHERE kind = ? AND uid = ?", [kind, id]);
}

export const clearJustSent = (sql: Sql) => sql.run("DELETE FROM just_sent");

/** In SQL: the records whose changes other devices may not have seen, each with the base that they have. */
export const UNSEEN = `(SELECT kind, uid, base FROM just_sent UNION ALL SELECT kind, uid, base FROM pending
  WHERE NOT EXISTS (SELECT 1 FROM just_sent sent WHERE sent.kind = pending.kind AND sent.uid = pending.uid))`;
