import { type Key, nameOf } from "../../../kernel/entities/record.ts";
import type { Call } from "../../../kernel/http/route.ts";
import { findVersion } from "../../../model/replica/versions.ts";
import { deltasFrom, likelyBasesOf, packDeltas, unpackDeltas } from "../deltas.ts";
import { kindOf } from "../kinds.ts";
import type { PullRequest, PushedRecord, SyncRecord } from "../protocol.ts";
import { readState } from "../versions.ts";
import { changesSince } from "./text-edits.ts";

/** `newlyShared` are other people's records that nobody was given before. */
export function packPage(call: Call<"">, request: PullRequest, records: SyncRecord[], newlyShared: Key[]) {
  const { sql } = call;
  const { cursor, source } = request;
  const givenAt = new Map(request.given?.map((given) => [nameOf(given), given.seq]));
  const unknown = new Set(newlyShared.map(nameOf));

  /** As the device has it by the time that it comes to `record`. */
  function stateOnDevice(key: Key, record: SyncRecord) {
    const inPage = records.slice(0, records.indexOf(record)).find((other) => nameOf(other) === nameOf(key));
    if (inPage) return inPage.state;
    const row = findVersion(sql, key);
    return row && (row.seq <= cursor || row.source === source) ? readState(sql, key) : undefined;
  }

  return packDeltas(records, function* (record, field, text) {
    const { kind, id } = record;
    const since = givenAt.get(nameOf(record)) ?? request.since ?? 0;
    const mayHave = since > 0 && !unknown.has(nameOf(record));
    const changes = mayHave && changesSince(sql, record, { field, text }, { since, source });
    if (changes) yield { base: { kind, id }, changes };
    for (const key of likelyBasesOf(call, record)) yield* deltasFrom(key, stateOnDevice(key, record), field, text);
  });
}

/** Only the sender's own records serve as bases, or it could copy from those of other people. */
export function unpackBatch({ platform, sql, actor }: Call<"">, records: PushedRecord[]): Promise<PushedRecord[]> {
  return unpackDeltas(platform, records, (key) =>
    kindOf(key.kind).owner(sql, key.id) === actor.id ? [readState(sql, key)] : [],
  );
}
