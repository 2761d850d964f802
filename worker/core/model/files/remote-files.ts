import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";

/** Which of the attachments' files a linked device has, and which it has yet to fetch. */

const IS_ATTACHED = "EXISTS (SELECT 1 FROM attachments a WHERE a.hash = files.hash)";
const IS_MISSING = `is_remote = 1 AND ${IS_ATTACHED}`;
const IS_DAMAGED = `damage IS NOT NULL AND ${IS_ATTACHED}`;

/** SQL about a row of `files`. After a comparison of the records, the server has every attachment that is not pending. */
export const IS_ON_BOTH_SIDES = `NOT is_remote AND EXISTS (SELECT 1 FROM attachments a
  WHERE a.hash = files.hash AND NOT EXISTS (SELECT 1 FROM pending WHERE kind = 'attachment' AND uid = a.uid))`;

export const isAttached = (sql: Sql, hash: string) => !!sql.get("SELECT 1 FROM attachments WHERE hash = ?", [hash]);

export const missingFileCount = (sql: Sql) =>
  one<{ count: number }>(sql, `SELECT count(*) AS count FROM files WHERE ${IS_MISSING}`).count;

/** Gives a hash. Small files come first, and damaged ones last. */
export function nextFileToFetch(sql: Sql, except: string[]): string | undefined {
  const first = (condition: string, order: string) =>
    sql.get<{ hash: string }>(
      `SELECT hash FROM files WHERE ${condition} AND hash NOT IN (SELECT value FROM json_each(?)) ORDER BY ${order} LIMIT 1`,
      [JSON.stringify(except)],
    )?.hash;
  return first(IS_MISSING, "size") ?? first(IS_DAMAGED, "hash");
}

/** An attachment through which the file can be fetched. One that the server has not been sent yet comes last. */
export const attachmentWithFile = (sql: Sql, hash: string) =>
  sql.get<{ uid: string; size: number; authorId: number }>(
    `SELECT uid, size, author_id AS authorId FROM attachments JOIN files USING (hash) WHERE hash = ?
     ORDER BY EXISTS (SELECT 1 FROM pending WHERE kind = 'attachment' AND pending.uid = attachments.uid AND base IS NULL) LIMIT 1`,
    [hash],
  );

export function markFetched({ sql, record }: Transaction, hash: string): void {
  sql.run("UPDATE files SET is_remote = 0, damage = NULL WHERE hash = ?", [hash]);
  // For the backup folder, which could not have it until now.
  const attachments = sql.all<{ uid: string }>("SELECT uid FROM attachments WHERE hash = ?", [hash]);
  for (const { uid } of attachments) record("attachment", uid);
}

export function markForFetching(sql: Sql, hashes: string[]): void {
  sql.run("UPDATE files SET is_remote = 1, damage = NULL WHERE hash IN (SELECT value FROM json_each(?))", [
    JSON.stringify(hashes),
  ]);
}
