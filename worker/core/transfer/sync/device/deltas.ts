import { isSame } from "../../../kernel/entities/fields.ts";
import { type Key, nameOf } from "../../../kernel/entities/record.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import { findPending, snapshotOf } from "../../../model/replica/pending.ts";
import { findVersion } from "../../../model/replica/versions.ts";
import { deltasFrom, likelyBasesOf, packDeltas, unpackDeltas } from "../deltas.ts";
import type { PushedRecord, SyncRecord } from "../protocol.ts";
import { readState } from "../versions.ts";
import type { Round } from "./round.ts";

export function packBatch(round: Round, records: PushedRecord[]): Promise<PushedRecord[]> {
  const { sql } = round.platform;
  return packDeltas(records, function* (record, field, text) {
    if (round.wantedWhole.has(nameOf(record))) return;
    yield* deltasFrom(record, baseOf(sql, record), field, text);
    for (const key of likelyBasesOf(round, record)) {
      yield* deltasFrom(key, stateOnServer(sql, key), field, text);
    }
  });
}

export function unpackPage({ platform }: Round, records: SyncRecord[]): Promise<SyncRecord[]> {
  const { sql } = platform;
  return unpackDeltas(platform, records, (key) => [
    snapshotOf(findPending(sql, key)?.base ?? null)?.state,
    readState(sql, key),
  ]);
}

/** What the server had before this change. A record that waits with the version of its base is one that the server has lost. */
export function baseOf(sql: Sql, key: Key) {
  const base = snapshotOf(findPending(sql, key)?.base ?? null);
  return isSame(base?.version, findVersion(sql, key)?.version) ? undefined : base?.state;
}

/** As the server has it once it has taken what is on its way. */
function stateOnServer(sql: Sql, key: Key) {
  const pending = findPending(sql, key);
  if (pending && !pending.isSent) return baseOf(sql, key);
  return pending?.sent ? snapshotOf(pending.sent)?.state : readState(sql, key);
}
