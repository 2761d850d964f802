import { deleteMeta, readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { keysOf } from "./key-rows.ts";

/**
 * A note that was protected and then erased on one device comes back if another has edited it meanwhile, unencrypted. It counts as
 * protected on the device that merges the two, until that is unlocked and encrypts it.
 */

/** Wire ids. */
export const dueProtection = (sql: Sql): string[] => JSON.parse(readMeta(sql, "dueProtection") ?? "[]");

export function setDueProtection(sql: Sql, uids: string[]): void {
  if (uids.length > 0) writeMeta(sql, "dueProtection", JSON.stringify(uids));
  else deleteMeta(sql, "dueProtection");
}

export function protectLater({ sql, record }: Transaction, userId: number, uid: string): void {
  if (keysOf(sql, userId).length === 0) return;
  setDueProtection(sql, [...dueProtection(sql), uid]);
  // A vault that is unlocked learns of it by this change.
  const isHere = sql.get("SELECT 1 FROM notes WHERE uid = ?", [uid]);
  if (isHere) sql.run("UPDATE notes SET clock = ? WHERE uid = ?", [record("note", uid), uid]);
}
