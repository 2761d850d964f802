import type { BlockList } from "node:net";
import { readMeta, writeMeta } from "../../worker/core/kernel/sql/meta.ts";
import type { Sql } from "../../worker/core/kernel/sql/sql.ts";
import { rangesIn } from "../net/addresses.ts";

/** A backup fetches files from the server's buckets, so it may call the private addresses that the server was last allowed. */

export const lastAllowedRanges = (sql: Sql): string[] => JSON.parse(readMeta(sql, "allowedRanges") ?? "[]");

export function rememberAllowedRanges(sql: Sql, allowed: BlockList): void {
  const ranges = rangesIn(allowed);
  if (ranges.join() !== lastAllowedRanges(sql).join()) writeMeta(sql, "allowedRanges", JSON.stringify(ranges));
}
