import { storageFull } from "../../../../contract/errors.ts";
import { type Message, message, verbatim } from "../../../../contract/message.ts";
import { encodeMessage } from "../../../../contract/stored-message.ts";
import { isSame, notAfter } from "../../../kernel/entities/fields.ts";
import { type Key, nameOf } from "../../../kernel/entities/record.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import {
  dropPending,
  findPending,
  forget,
  type Pending,
  setBase,
  setHold,
  snapshotOf,
  UNENCRYPTED,
} from "../../../model/replica/pending.ts";
import { findVersion, storeVersion } from "../../../model/replica/versions.ts";
import { createBatch } from "../batch.ts";
import { exists, kindOf } from "../kinds.ts";
import { mismatch, type Outcome, type PushedRecord, type PushReply } from "../protocol.ts";
import { isDeleted, NO_ROOM } from "../room.ts";
import { writeInSlices } from "../slices.ts";
import { readRecord, withDamageFlag } from "../versions.ts";
import { isMessageTooLarge } from "./carrier.ts";
import { packBatch } from "./deltas.ts";
import { giveUpId } from "./foreign.ts";
import { log } from "./log.ts";
import { acceptLogStatus, type Round } from "./round.ts";
import { isWithheld, outcomesIfWithheld, reviewWithheld } from "./withhold.ts";

/** More than a page has, since the server stands idle between one batch and the next. */
const BATCH_RECORDS = 1000;
/** After one of these, the records that follow would mostly fail too. */
const ENDS_PASS: Outcome["result"][] = ["STALE", "BEHIND", "TAKEN", "WHOLE"];
/** After so many, a round's pushes give no cursor. A writer that never pauses would otherwise keep a slow device's words from the server. */
const MAX_BEHIND = 3;
const IS_READY = "hold IS NULL AND cause IS NULL AND NOT is_sent";

function outgoing(sql: Sql, key: Key, { base, sent }: Pending): PushedRecord {
  const record = sent ? { kind: key.kind, id: key.id, ...JSON.parse(sent) } : withDamageFlag(sql, readRecord(sql, key));
  return { ...record, base: snapshotOf(base)?.version ?? {} };
}

/**
 * Sends again, exactly as it was, what has had no answer. Until then the device cannot tell its own change from another's,
 * and would merge a note with itself.
 */
export async function resend(round: Round): Promise<void> {
  const { sql } = round.platform;
  const keys = sql.all<Key>("SELECT kind, uid AS id FROM pending WHERE is_sent = 1");
  const batch = createBatch(sql, (key) => {
    const pending = findPending(sql, key);
    return pending?.isSent ? outgoing(sql, key, pending) : undefined;
  });
  for (const key of keys) batch.add(key);
  if (keys.length === 0) return;
  const outcomes = await outcomesIfWithheld(round, batch.records);
  if (outcomes) return concludeAll(round, batch.records, { outcomes, isRewound: false });
  const packed = await pack(round, batch.records);
  if (packed) await concludeAll(round, batch.records, await send(round, packed));
}

/**
 * Sends what is waiting, oldest first, until the server has something newer. Says whether anything came of it. One batch is on
 * its way at a time, and the next is made ready meanwhile. @throws ApiError if all that is left needs room that the server lacks
 */
export async function push(round: Round): Promise<boolean> {
  const { store, platform } = round;
  reviewWithheld(round);
  const nextBatch = batchesOf(round);
  let batch = await pack(round, nextBatch());
  let hasMoved = false;
  let isServerFull = false;
  let answer = batch && send(round, batch);
  while (batch && answer) {
    await platform.giveWay();
    const next = await pack(round, nextBatch(isServerFull));
    const reply: Answer = await answer;
    isServerFull ||= reply.outcomes.some(({ reason }) => reason === NO_ROOM);
    const mustPull = reply.isRewound || reply.outcomes.some(({ result }) => ENDS_PASS.includes(result));
    hasMoved ||= mustPull || reply.outcomes.some(({ result }) => result === "APPLIED");
    answer = next && !mustPull ? send(round, next) : undefined;
    if (next && mustPull) {
      store.write(({ sql }) => {
        for (const record of next.records) setHold(sql, record, null);
      });
    }
    // The request leaves only once this thread is free.
    if (answer) await platform.giveWay();
    await concludeAll(round, batch.records, reply);
    batch = next;
  }
  if (isServerFull && !hasMoved) throw storageFull();
  return hasMoved;
}

/** Each call marks a batch as sent and gives it. What is written after the first waits for the next pass. */
function batchesOf(round: Round): (onlyDeletions?: boolean) => PushedRecord[] | undefined {
  const { sql } = round.platform;
  const last = sql.get<{ id: number }>("SELECT id FROM pending ORDER BY id DESC LIMIT 1")?.id ?? 0;
  let after = Number.MIN_SAFE_INTEGER;
  return function nextBatch(onlyDeletions = false): PushedRecord[] | undefined {
    const rows = sql.all<Key & { turn: number }>(
      `SELECT id AS turn, kind, uid AS id FROM pending WHERE pending.id > ? AND pending.id <= ? AND ${IS_READY} ORDER BY turn LIMIT ?`,
      [after, last, BATCH_RECORDS],
    );
    if (rows.length === 0) return undefined;
    const batch = createBatch(sql, (key) => claim(round, key, onlyDeletions), BATCH_RECORDS);
    round.store.write(() => {
      for (const row of rows) {
        if (batch.isFull()) break;
        batch.add(row);
        after = row.turn;
      }
    });
    return batch.records.length > 0 ? batch.records : nextBatch(onlyDeletions);
  };
}

function claim(round: Round, key: Key, onlyDeletions: boolean): PushedRecord | undefined {
  const { sql } = round.platform;
  const pending = findPending(sql, key);
  if (!pending || pending.hold || pending.cause || pending.isSent) return undefined;
  const record = outgoing(sql, key, pending);
  if (onlyDeletions && !isDeleted(record)) return undefined;
  // Rows that are missing with no tombstone were lost, which must not erase the server's.
  if (!record.state && !findVersion(sql, key)?.lastOwner) {
    setHold(sql, key, "REVERT");
    return undefined;
  }
  if (isWithheld(round, key, record.state)) {
    setHold(sql, key, "BLOCKED", UNENCRYPTED);
    return undefined;
  }
  sql.run("UPDATE pending SET is_sent = 1, was_sent = 1 WHERE kind = ? AND uid = ?", [key.kind, key.id]);
  return record;
}

async function pack(round: Round, records?: PushedRecord[]) {
  if (!records) return undefined;
  const { device, source } = round;
  const { seen } = round.link();
  const cursor = round.behindCount < MAX_BEHIND ? round.link().cursor : undefined;
  const packed = await packBatch(round, records);
  const deliver = await round.carrier.preparePush({ device, source, seen, cursor, records: packed });
  return { records, seen, deliver };
}

type Packed = NonNullable<Awaited<ReturnType<typeof pack>>>;
type Answer = Pick<PushReply, "outcomes" | "isRewound">;

function send(round: Round, packed: Packed): Promise<Answer> {
  const answer = post(round, packed).catch((error) => {
    if (!isMessageTooLarge(error)) throw error;
    return sendInHalves(round, packed.records, error.info);
  });
  // It may fail before its turn to be awaited.
  answer.catch(() => {});
  return answer;
}

async function post(round: Round, { records, seen, deliver }: Packed): Promise<Answer> {
  const told = await deliver();
  if (told.outcomes.length !== records.length) throw mismatch("UPDATE_DEVICE");
  // It was packed before the last answer came. A server that has started anew since may have lost that batch.
  const latest = round.link().seen;
  const reply = { ...told, isRewound: told.isRewound || (told.mark.run !== latest?.run && !isSame(seen, latest)) };
  acceptLogStatus(round, reply);
  return reply;
}

/** A record that is too large alone counts as refused, so that the others need not wait behind it. */
async function sendInHalves(round: Round, records: PushedRecord[], refusal: Message): Promise<Answer> {
  if (records.length === 1) return { outcomes: [{ result: "REFUSED", reasonInfo: refusal }], isRewound: false };
  const middle = Math.ceil(records.length / 2);
  const answers: Answer[] = [];
  for (const half of [records.slice(0, middle), records.slice(middle)]) {
    const packed = await pack(round, half);
    if (packed) answers.push(await send(round, packed));
  }
  return {
    outcomes: answers.flatMap(({ outcomes }) => outcomes),
    isRewound: answers.some(({ isRewound }) => isRewound),
  };
}

async function concludeAll(round: Round, records: PushedRecord[], { outcomes }: Answer): Promise<void> {
  await writeInSlices(round, round.userId, [...records.entries()], (transaction, [index, record]) =>
    conclude(round, transaction, record, outcomes[index] ?? { result: "STALE" }),
  );
  if (outcomes.some(({ result }) => result === "BEHIND")) round.behindCount += 1;
  round.onProgress();
}

function conclude(round: Round, transaction: Transaction, record: PushedRecord, outcome: Outcome): void {
  const { result } = outcome;
  const { sql } = transaction;
  const pending = findPending(sql, record);
  if (!pending?.isSent) return;
  if (result === "APPLIED") {
    round.counts.sent++;
    round.wantedWhole.delete(nameOf(record));
    // The server has done the same. Left in the future here, a stamp would pass its lead on to the next one.
    const stamps = notAfter(record.stamps, round.serverTime());
    const row = !isSame(stamps, record.stamps) && findVersion(sql, record);
    if (row) storeVersion(sql, record, { ...row, stamps: notAfter(row.stamps, round.serverTime()) });
    // What is stored may have been encrypted since it was sent.
    if (pending.sent) setBase(sql, record, snapshotOf(pending.sent), pending.cause);
    else dropPending(sql, record);
  } else if (result === "WHOLE") {
    round.wantedWhole.add(nameOf(record));
    setHold(sql, record, null);
  } else if (result === "BEHIND") {
    setHold(sql, record, null);
  } else if (result === "TAKEN") {
    if (!exists(sql, record)) forget(sql, record);
    else if (!giveUpId(round, transaction, record))
      setHold(sql, record, "REFUSED", encodeMessage(message("sync.id-taken", "It belongs to someone else.")));
  } else {
    const refusal = outcome.reasonInfo ?? verbatim(outcome.reason ?? "");
    const reason = result === "REFUSED" ? encodeMessage(refusal) : outcome.reason;
    // What was changed on the way deserves a try of its own.
    setHold(sql, record, pending.sent && result !== "STALE" ? null : result, reason);
    if (result !== "REFUSED" || pending.reason === reason) return;
    const note = record.state && kindOf(record.kind).describe?.(record.id, record.state).note;
    log(
      transaction,
      "WARNING",
      message("sync.change-refused", "The server refused a change. {cause}", { cause: refusal }),
      note,
    );
  }
}
