import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { Sql } from "../sql/sql.ts";
import type { Transaction } from "./store.ts";

const KEEP_SECONDS = 24 * 60 * 60;
const PRUNE_BATCH = 500;

/** What a write remembers of its outcome: ids or a count, never a note's text. */
export type WriteResult = string | string[] | number | null;

export interface Receipt {
  key: string;
  /** These identify the request, so that a key cannot stand for two different ones. With no `content`, any passes. */
  target: string;
  content: string;
}

export function findResult(sql: Sql, { key, target, content }: Receipt): WriteResult | undefined {
  const row = sql.get<{ request: string; result: string }>("SELECT request, result FROM receipts WHERE key = ?", [key]);
  if (!row) return undefined;
  if (row.request !== `${target} ${content}` && row.request !== `${target} `)
    throw new ApiError("invalid", message("request.key-reused", "This Idempotency-Key was used for another request."));
  return JSON.parse(row.result);
}

export function keepResult({ sql, now }: Transaction, { key, target, content }: Receipt, result: WriteResult): void {
  sql.run("INSERT INTO receipts (key, request, result, create_time) VALUES (?, ?, ?, ?)", [
    key,
    `${target} ${content}`,
    JSON.stringify(result),
    now,
  ]);
}

/** Returns whether more may be left to prune. */
export function pruneReceipts({ sql, now }: Transaction): boolean {
  const pruned = sql.all(
    "DELETE FROM receipts WHERE key IN (SELECT key FROM receipts WHERE create_time < ? LIMIT ?) RETURNING 1",
    [now - KEEP_SECONDS, PRUNE_BATCH],
  );
  return pruned.length === PRUNE_BATCH;
}
