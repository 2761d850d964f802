import type { Key, Version } from "../../kernel/entities/record.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";

export interface History {
  version: Version;
  /** When each field was last changed, in milliseconds of the server's time. */
  stamps: Record<string, number>;
}

export interface VersionRow extends History {
  seq: number;
  lastOwner: number | null;
  source: string | null;
  /** Someone other than its owner was given it, and so has to be told when it is gone. */
  wasShared: number;
}

export const NO_HISTORY: History = { version: {}, stamps: {} };

export function findVersion(sql: Sql, { kind, id }: Key): VersionRow | undefined {
  const row = sql.get<Omit<VersionRow, keyof History> & Record<keyof History, string>>(
    "SELECT seq, version, stamps, last_owner AS lastOwner, source, is_lent AS wasShared FROM versions WHERE kind = ? AND uid = ?",
    [kind, id],
  );
  return row && { ...row, version: JSON.parse(row.version), stamps: JSON.parse(row.stamps) };
}

/** Puts it at the end of the log. */
export function storeVersion(
  sql: Sql,
  { kind, id }: Key,
  { version, stamps, lastOwner = null, source = null, wasShared = 0 }: History & Partial<VersionRow>,
): void {
  sql.run(
    "INSERT OR REPLACE INTO versions (kind, uid, version, stamps, last_owner, source, is_lent) VALUES (?, ?, ?, ?, ?, ?, ?)",
    [kind, id, JSON.stringify(version), JSON.stringify(stamps), lastOwner, source, wasShared],
  );
}

export const forgetVersion = (sql: Sql, { kind, id }: Key) =>
  sql.run("DELETE FROM versions WHERE kind = ? AND uid = ?", [kind, id]);

export const headOf = (sql: Sql) => one<{ seq: number }>(sql, "SELECT coalesce(max(seq), 0) AS seq FROM versions").seq;

export function moveToEndOfLog(sql: Sql, keys: Key[]): void {
  for (const key of keys) {
    const row = findVersion(sql, key);
    if (row) storeVersion(sql, key, { ...row, source: null });
  }
}
