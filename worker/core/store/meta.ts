import type { Sql } from "./sql.ts";

/** Facts about this copy of the database. They are not the user's data, so they are not logged. */
type MetaKey =
  | "device"
  | "derivedVersion"
  | "rederiveBelow"
  | "renamesChecked"
  | "backupFolder"
  | "backupCursor"
  | "backupChecked"
  | "backupUser"
  | "backupGaps"
  | "backupDatabaseCheckTime"
  | "databaseDamaged"
  | `${"lastBackup" | "pendingSince" | "incompleteExport"}${"" | ` ${number}`}`
  | "profile"
  | "lastUserId"
  | "signingKey"
  | "buckets"
  | "allowedRanges"
  | "removalsPaused"
  | "isVersioned"
  | "audiencesUnchecked"
  | "clockJumps"
  | "flush"
  | "wipe"
  | "dueProtection"
  | "scrub"
  | "scrubAfterSync"
  | "link"
  | "folderStamp"
  | "revocations"
  | "linkCredential";

export const readMeta = (sql: Sql, key: MetaKey) =>
  sql.get<{ value: string }>("SELECT value FROM meta WHERE key = ?", [key])?.value;

export function writeMeta(sql: Sql, key: MetaKey, value: string): void {
  sql.run("INSERT OR REPLACE INTO meta (key, value) VALUES (?, ?)", [key, value]);
}

export function deleteMeta(sql: Sql, ...keys: MetaKey[]): void {
  for (const key of keys) sql.run("DELETE FROM meta WHERE key = ?", [key]);
}
