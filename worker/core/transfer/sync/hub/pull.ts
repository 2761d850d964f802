import type { Key } from "../../../kernel/entities/record.ts";
import type { Call } from "../../../kernel/http/route.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import { firstRecords } from "../../../model/replica/hooks.ts";
import { findVersion, headOf, type VersionRow } from "../../../model/replica/versions.ts";
import { createBatch } from "../batch.ts";
import { BATCH, type LogStatus, type PullReply, type PullRequest } from "../protocol.ts";
import { withDamageFlag } from "../versions.ts";
import { packPage } from "./deltas.ts";
import { accessTo, openView } from "./view.ts";

/** One request looks at no more of the log than this, most of which may be other people's. */
const SCANNED = 2000;

type Entry = Key & Pick<VersionRow, "seq" | "source" | "lastOwner" | "wasShared">;

const entriesAfter = (sql: Sql, cursor: number, limit: number) =>
  sql.all<Entry>(
    "SELECT seq, kind, uid AS id, source, last_owner AS lastOwner, is_lent AS wasShared FROM versions WHERE seq > ? ORDER BY seq LIMIT ?",
    [cursor, limit],
  );

export async function pull(call: Call<"">, request: PullRequest, logStatus: () => LogStatus): Promise<PullReply> {
  const { cursor, source } = request;
  const { sql } = call;
  const view = openView(call);
  const batch = createBatch(sql, (key, isAskedFor) => {
    const row = findVersion(sql, key);
    if (!row || (!isAskedFor && (row.seq <= cursor || row.source === source))) return undefined;
    const record = view.show(key, row);
    return record && withDamageFlag(sql, record);
  });
  const keys = request.newest ? newestRecords(call) : request.keys;
  let reached = cursor;
  let keyCount = 0;
  for (const key of keys ?? []) {
    if (batch.isFull()) break;
    batch.add(key);
    keyCount++;
  }
  for (const entry of keys ? [] : entriesAfter(sql, cursor, SCANNED)) {
    if (batch.isFull()) break;
    if (entry.source !== source) batch.add(entry);
    reached = entry.seq;
  }
  view.close();
  // The log may grow while the records are packed.
  const page = { ...logStatus(), cursor: reached, hasMore: reached < headOf(sql), keyCount };
  const isWhole = request.since === undefined;
  return { ...page, records: isWhole ? batch.records : await packPage(call, request, batch.records, view.newlyShared) };
}

function newestRecords({ sql, store, actor }: Call<"">): Key[] {
  // A short log is there as soon, and keeps notes of one second in their order.
  if (headOf(sql) <= 2 * BATCH.records) return [];
  return store.handlersOf(firstRecords).flatMap((list) => list(sql, actor));
}

/** Resolves as soon as the log has something for this device, or with false when `signal` ends the wait. */
export function waitForNews(
  { sql, store, actor }: Call<"">,
  { cursor, source }: PullRequest,
  signal: AbortSignal,
): Promise<boolean> {
  let checked = cursor;
  function hasNews(): boolean {
    const entries = entriesAfter(sql, checked, SCANNED);
    checked = entries.at(-1)?.seq ?? checked;
    return (
      entries.length === SCANNED ||
      entries.some((entry) => entry.source !== source && accessTo(sql, actor, entry, entry))
    );
  }
  return new Promise((resolve) => {
    const done = new AbortController();
    function end(isNews: boolean): void {
      done.abort();
      resolve(isNews);
    }
    const unsubscribe = store.subscribe(() => hasNews() && end(true));
    if (done.signal.aborted || signal.aborted) {
      unsubscribe();
      return end(false);
    }
    done.signal.addEventListener("abort", unsubscribe);
    signal.addEventListener("abort", () => end(false), { signal: done.signal });
  });
}
