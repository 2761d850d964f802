import type { Digest } from "../../kernel/bytes/digest.ts";
import { canonical } from "../../kernel/entities/fields.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Pace } from "../../kernel/store/pacer.ts";
import type { SyncRecord } from "./protocol.ts";

const SCANNED_AT_ONCE = 500;

interface Stretch {
  kind: string;
  after: string;
  /** It ends with this id, or with so many records. */
  upTo?: string | null;
  limit?: number;
}

/** A digest of each living record in a stretch of ids. They are made from the rows themselves, so that they show any drift. */
export async function digestsOf(
  { sql, digest, pace }: { sql: Sql; digest: Digest; pace: Pace },
  { kind, after, upTo = null, limit }: Stretch,
  read: (id: string) => SyncRecord | undefined,
): Promise<[string, string][]> {
  const digests: [string, string][] = [];
  for (let last: string | undefined = after; last !== undefined; ) {
    const rows: { uid: string }[] = sql.all(
      "SELECT uid FROM versions WHERE kind = ? AND uid > ? AND uid <= coalesce(?, char(1114111)) ORDER BY uid LIMIT ?",
      [kind, last, upTo, SCANNED_AT_ONCE],
    );
    for (const { uid } of rows) {
      const record = read(uid);
      if (record?.state) digests.push([uid, digest(canonical([record.version, record.state]))]);
      if (digests.length === limit) return digests;
      await pace();
    }
    last = rows[SCANNED_AT_ONCE - 1]?.uid;
  }
  return digests;
}

export const checksumOf = (digest: Digest, digests: [string, string][]) => digest(digests.join());
