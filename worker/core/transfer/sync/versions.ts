import type { Key, State } from "../../kernel/entities/record.ts";
import { readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { TICKS_PER_MILLISECOND } from "../../kernel/store/store.ts";
import { KINDS, LOGGED_RECORDS } from "./kinds.ts";
import type { SyncRecord } from "./protocol.ts";

export type History = Pick<SyncRecord, "version" | "stamps">;

export interface VersionRow extends History {
  seq: number;
  lastOwner: number | null;
  source: string | null;
  isLent: number;
}

export const NO_HISTORY: History = { version: {}, stamps: {} };

export function findVersion(sql: Sql, { kind, id }: Key): VersionRow | undefined {
  const row = sql.get<Omit<VersionRow, keyof History> & Record<keyof History, string>>(
    "SELECT seq, version, stamps, last_owner AS lastOwner, source, is_lent AS isLent FROM versions WHERE kind = ? AND uid = ?",
    [kind, id],
  );
  return row && { ...row, version: JSON.parse(row.version), stamps: JSON.parse(row.stamps) };
}

/** Puts it at the end of the log. */
export function storeVersion(
  sql: Sql,
  { kind, id }: Key,
  { version, stamps, lastOwner = null, source = null, isLent = 0 }: History & Partial<VersionRow>,
): void {
  sql.run(
    "INSERT OR REPLACE INTO versions (kind, uid, version, stamps, last_owner, source, is_lent) VALUES (?, ?, ?, ?, ?, ?, ?)",
    [kind, id, JSON.stringify(version), JSON.stringify(stamps), lastOwner, source, isLent],
  );
}

export const forgetVersion = (sql: Sql, { kind, id }: Key) =>
  sql.run("DELETE FROM versions WHERE kind = ? AND uid = ?", [kind, id]);

export const headOf = (sql: Sql) => one<{ seq: number }>(sql, "SELECT coalesce(max(seq), 0) AS seq FROM versions").seq;

export const readState = (sql: Sql, { kind, id }: Key): State | undefined => KINDS[kind].read(sql, id);

/** The record as this replica has it. */
export function readRecord(sql: Sql, key: Key): SyncRecord {
  const { version, stamps } = findVersion(sql, key) ?? NO_HISTORY;
  return { kind: key.kind, id: key.id, version, stamps, state: readState(sql, key) ?? null };
}

export const isVersioned = (sql: Sql) => readMeta(sql, "isVersioned") !== undefined;

/** Gives what is here its first version. That depends on the change log alone, so a restored backup gets the same again. */
export function startVersions(sql: Sql): void {
  sql.run(
    `INSERT INTO versions (kind, uid, version)
     SELECT kind, uid, json_object(?, max(clock) / ${TICKS_PER_MILLISECOND}) FROM (${LOGGED_RECORDS})
     GROUP BY kind, uid ORDER BY max(seq)`,
    [readMeta(sql, "device") ?? ""],
  );
  writeMeta(sql, "isVersioned", "");
}
