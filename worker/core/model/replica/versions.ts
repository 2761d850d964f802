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

/** One statement, because sharing a folder moves a record for each note in it, and other requests wait for that. */
export function moveToEndOfLog(sql: Sql, keys: Key[]): void {
  if (keys.length === 0) return;
  sql.run(
    `INSERT OR REPLACE INTO versions (kind, uid, version, stamps, last_owner, is_lent)
     SELECT v.kind, v.uid, v.version, v.stamps, v.last_owner, v.is_lent FROM json_each(?) moved
       CROSS JOIN versions v ON v.kind = moved.value ->> 'kind' AND v.uid = moved.value ->> 'id'
     ORDER BY moved.key`,
    [JSON.stringify(keys)],
  );
}
