import type { SyncStatus } from "../../../contract/sync.ts";
import type { Mark } from "../../kernel/entities/record.ts";
import { readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";

/** What a device knows of its server. All but the credential outlasts unlinking, so that linking again goes on from there. */
export interface Link {
  serverUrl: string;
  deviceName?: string;
  /** The row id of the profile that is the account. */
  userId: number;
  fetchFiles: SyncStatus["fetchFiles"];
  /** The position in the server's log up to which everything is here. */
  cursor: number;
  /** A pull has begun to store records, and has not reached the end of the log. */
  isMidPull?: boolean;
  seen?: Mark;
  /** Milliseconds by which the server's clock is ahead of this one. */
  clockOffset: number;
  /** Unix milliseconds. Left out, a comparison is due. */
  compareTime?: number;
  /** The records have been compared, and the files are yet to be. */
  fileComparison?: { wereRecordsSame: boolean };
  /** Someone asked for the comparison, so it reads every file's bytes, and not only its length. */
  comparesBytes?: boolean;
  successTime?: number;
  /** Copies of the database may hold the credential. */
  isCredentialExposed?: boolean;
  /** As the server last told. Unless an admin has set it, only the server's options decide it. */
  hasPublicAccess?: boolean;
}

export const readLink = (sql: Sql): Link | undefined => JSON.parse(readMeta(sql, "link") ?? "null") ?? undefined;

export function updateLink(sql: Sql, change: Partial<Link>): void {
  writeMeta(sql, "link", JSON.stringify({ ...readLink(sql), ...change }));
}

/** Gives its id. The credential itself is outside the database. */
export const readCredential = (sql: Sql) => readMeta(sql, "linkCredential");

/** The link, while the device is linked. */
export const activeLink = (sql: Sql) => (readCredential(sql) === undefined ? undefined : readLink(sql));

/** Whether the device has only a part of what the server had for it. */
export function isCatchingUp(sql: Sql): boolean {
  const link = activeLink(sql);
  return !!link && (!link.successTime || !!link.isMidPull);
}
