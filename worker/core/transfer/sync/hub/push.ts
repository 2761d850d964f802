import { ApiError } from "../../../../contract/errors.ts";
import { Id } from "../../../../contract/wire.ts";
import { isSame, notAfter } from "../../../kernel/entities/fields.ts";
import { nameOf } from "../../../kernel/entities/record.ts";
import { validate } from "../../../kernel/http/input.ts";
import type { Call } from "../../../kernel/http/route.ts";
import type { WithThread } from "../../../kernel/platform/thread.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { withParsedTexts } from "../../../kernel/text/ahead.ts";
import type { ParsedText } from "../../../kernel/text/parse-text.ts";
import { hasKnownDamage, renewChecksums } from "../../../model/checksums/records.ts";
import { beforePushedErasure } from "../../../model/replica/hooks.ts";
import { findVersion, storeVersion } from "../../../model/replica/versions.ts";
import { dependenciesOf, exists, fit, kindOf, payloadOf } from "../kinds.ts";
import { newLongTexts, type Parsing, parseAhead } from "../parse-ahead.ts";
import { forgetTransfer, receivedOf } from "../pieces.ts";
import { BATCH, DAMAGED, type Outcome, type PushedRecord, type PushRequest } from "../protocol.ts";
import { hasRoomFor, NO_ROOM, needsRoom } from "../room.ts";
import { COMMIT_FIRST, writeInSlices } from "../slices.ts";
import type { Tracker } from "../tracker.ts";
import { covers, isRepeat, joined, raised } from "../version.ts";
import { readState } from "../versions.ts";
import { unpackBatch } from "./deltas.ts";
import { expose } from "./expose.ts";
import { watchForNews } from "./news.ts";
import { noteTextEdits } from "./text-edits.ts";

const APPLIED: Outcome = { result: "APPLIED" };
/** For a record that still has deltas, and so lacks a text. */
const WHOLE: Outcome = { result: "WHOLE" };

interface Receiver {
  run: string;
  tracker: Tracker;
  withParser: WithThread;
}

/** Stores each record that builds on the version that is here, and says of each what became of it. */
export async function push(call: Call<"">, receiver: Receiver, request: PushRequest): Promise<Outcome[]> {
  const { platform, actor } = call;
  const outcomes = new Map<PushedRecord, Outcome>();
  /** Those that will be sent again, and that others in the batch must wait for. */
  const postponed = new Set<string>();
  const records = await unpackBatch(call, request.records);
  for (const record of records) {
    await checkShape(call, record).catch((error) => outcomes.set(record, record.deltas ? WHOLE : refusal(error)));
  }
  const open = records.filter((record) => !outcomes.has(record));
  const isFull = !hasRoomFor(platform, open);
  const news = watchForNews(call.sql, actor.id, request);
  const write = (parsing?: Parsing) =>
    writeInSlices(
      call,
      actor.id,
      open,
      (transaction, record) => {
        const outcome = take(call, receiver, request, transaction, record, {
          isFull,
          isBehind: news.isBehind(),
          postponed,
          parsed: parsing?.parsed(record),
        });
        news.skipOwn();
        if (outcome === COMMIT_FIRST) return outcome;
        outcomes.set(record, outcome);
        if (outcome.result !== "APPLIED" && outcome.result !== "REFUSED") postponed.add(nameOf(record));
        return undefined;
      },
      parsing?.wait,
    );
  await withParsedTexts(platform, newLongTexts(call.sql, open), () =>
    open.length < BATCH.records ? write() : receiver.withParser((parser) => write(parseAhead(parser, open))),
  );
  return records.map((record) => outcomes.get(record) ?? APPLIED);
}

function refusal(error: unknown): Outcome {
  // Trouble with the storage is no fault of the change.
  if (!(error instanceof ApiError) || error.reason) throw error;
  return { result: "REFUSED", reason: error.message, reasonInfo: error.info };
}

async function checkShape({ platform }: Call<"">, record: PushedRecord): Promise<void> {
  const kind = kindOf(record.kind);
  if (!record.state || record.isDamaged) return;
  // Ids that are made of others are checked by their kind.
  if (kind.rename) validate(Id, record.id);
  const state = validate(kind.schema, record.state);
  // What the schema changes counts as the server's own change.
  if (!isSame(state, record.state)) Object.assign(record, { state, isNormalized: true });
  await kind.checkAhead?.(platform, record.id, state);
}

interface Circumstances {
  isFull: boolean;
  isBehind: boolean;
  postponed: Set<string>;
  parsed?: ParsedText;
}

function take(
  { sql, actor, platform }: Call<"">,
  { run, tracker }: Receiver,
  { device, source }: PushRequest,
  transaction: Transaction,
  record: PushedRecord & { isNormalized?: boolean },
  { isFull, isBehind, postponed, parsed }: Circumstances,
): Outcome | typeof COMMIT_FIRST {
  const { id, state } = record;
  const kind = kindOf(record.kind);
  const row = findVersion(sql, record);
  const owner = kind.owner(sql, id) ?? row?.lastOwner ?? undefined;
  if (owner !== undefined && owner !== actor.id) return { result: "TAKEN" };
  if (!state && (owner === undefined || kind.isServerMade)) return APPLIED;
  const version = row?.version ?? {};
  // A version whose rows are lost holds nothing that could be overwritten.
  if (owner !== undefined && !covers(record.base, version)) {
    return isRepeat(version, record.version, device) ? APPLIED : { result: "STALE" };
  }
  if (record.isDamaged) return { result: "STALE", reason: DAMAGED };
  if (isBehind && kind.usesNames) return { result: "BEHIND" };
  if (isFull && needsRoom(sql, record)) return { result: "BLOCKED", reason: NO_ROOM };
  const dependencies = dependenciesOf(sql, record, state);
  const blocker =
    dependencies.find((key) => postponed.has(nameOf(key))) ??
    dependencies.find((key) => key.requiredOn && !exists(sql, key));
  if (blocker) return { result: "BLOCKED", reason: nameOf(blocker) };
  if (record.deltas) return WHOLE;

  const before = owner === undefined ? undefined : readState(sql, record);
  let stored = state;
  try {
    if (state) stored = kind.check(transaction, actor, id, state, before);
  } catch (error) {
    return refusal(error);
  }
  stored = fit(sql, record, stored, before).state;
  const wanted = payloadOf(record, stored).file;
  const file = wanted?.hash === payloadOf(record, before).file?.hash ? undefined : wanted;
  if (file && !hasBytes(sql, actor.id, file)) return { result: "FILE" };

  // What a restored server is given back has been announced once already.
  const isQuiet = isSame(record.base, record.version);
  const writing: Transaction = {
    ...transaction,
    record: (entity, uid, hints) => transaction.record(entity, uid, isQuiet ? { ...hints, isQuiet } : hints),
  };
  if (!state && before) {
    let mustCommit = false;
    tracker.exempt(transaction, record, () => {
      mustCommit = transaction.handlersOf(beforePushedErasure).some((prepare) => prepare(writing, record));
    });
    if (mustCommit) return COMMIT_FIRST;
  }

  const isChanged = record.isNormalized || !isSame(stored, state);
  const sum = joined(version, record.version);
  // Its version comes before those of what follows from it.
  storeVersion(sql, record, {
    version: isChanged ? raised(sum, run, platform.now()) : sum,
    stamps: notAfter(record.stamps, platform.now()),
    lastOwner: stored ? null : actor.id,
    source: isChanged ? null : source,
    wasShared: row?.wasShared,
  });
  noteTextEdits(sql, record, before, stored);
  tracker.put(transaction, record, stored, { before, parsed: isChanged ? undefined : parsed, sender: actor }, writing);
  // The device has sent the whole record, and has checked it.
  if (hasKnownDamage(sql)) renewChecksums(sql, record);
  expose(transaction, record, before, stored ?? undefined);
  if (file) forgetTransfer(sql, { ...file, userId: actor.id });
  return APPLIED;
}

/** Knowing a hash must not be enough to get someone else's file. */
const hasBytes = (sql: Sql, userId: number, { hash, size }: { hash: string; size: number }) =>
  receivedOf(sql, { hash, size, userId }) === size ||
  !!sql.get("SELECT 1 FROM attachments JOIN files USING (hash) WHERE hash = ? AND size = ? AND author_id = ?", [
    hash,
    size,
    userId,
  ]);
