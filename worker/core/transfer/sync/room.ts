import { ApiError } from "../../../contract/errors.ts";
import { sizeOf } from "../../kernel/entities/fields.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { kindOf } from "./kinds.ts";
import type { SyncRecord } from "./protocol.ts";
import { readState } from "./versions.ts";

/** A server whose disk is full takes deletions alone. */

/** The reason of a `BLOCKED` record that the server has no room for. */
export const NO_ROOM = "room";
/** The mark of the trash fits in this, and little else. */
const MAX_GROWTH = 500;

/** Whether the record is erased, or in the trash. */
export function isDeleted({ kind, state }: SyncRecord): boolean {
  const { trashField } = kindOf(kind);
  return !state || !!(trashField && state[trashField]);
}

export function needsRoom(sql: Sql, record: SyncRecord): boolean {
  if (!isDeleted(record)) return true;
  return sizeOf(record.state) > sizeOf(readState(sql, record)) + MAX_GROWTH;
}

export function hasRoomFor(platform: Platform, records: SyncRecord[]): boolean {
  try {
    platform.ensureRoom(sizeOf(records));
    return true;
  } catch (error) {
    if (error instanceof ApiError && error.reason === "STORAGE_FULL") return false;
    throw error;
  }
}
