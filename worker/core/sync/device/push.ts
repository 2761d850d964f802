import type { Sql } from "../../store/sql.ts";
import type { Transaction } from "../../store/store.ts";
import { createBatch } from "../batch.ts";
import { isSame, notAfter } from "../fields.ts";
import { KINDS } from "../kinds.ts";
import { BATCH, type Key, mismatch, type Outcome, type PushedRecord, PushReply } from "../protocol.ts";
import { writeInSlices } from "../slices.ts";
import { findVersion, readRecord, storeVersion } from "../versions.ts";
import { giveUpId } from "./foreign.ts";
import { log } from "./log.ts";
import { dropPending, findPending, forget, type Pending, setBase, setHold, snapshotOf } from "./pending.ts";
import { hear, type Round } from "./round.ts";

const IS_READY = "hold IS NULL AND cause IS NULL";

function outgoing(sql: Sql, key: Key, { base, sent }: Pending): PushedRecord {
  const record = sent ? { kind: key.kind, id: key.id, ...JSON.parse(sent) } : readRecord(sql, key);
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
  if (keys.length > 0) await exchange(round, batch.records);
}

/** Sends what is waiting, oldest first, until the server has something newer. Says whether anything came of it. */
export async function push(round: Round): Promise<boolean> {
  const { sql } = round.platform;
  let [after, hasMoved] = [0, false];
  const { last = 0 } = sql.get<{ last: number }>("SELECT id AS last FROM pending ORDER BY id DESC LIMIT 1") ?? {};
  for (;;) {
    const rows = sql.all<Key & { turn: number }>(
      `SELECT id AS turn, kind, uid AS id FROM pending WHERE pending.id > ? AND pending.id <= ? AND ${IS_READY} ORDER BY turn LIMIT ?`,
      [after, last, BATCH.records],
    );
    if (rows.length === 0) return hasMoved;
    const records = round.store.write(() => {
      const batch = createBatch(sql, (key) => claim(sql, key));
      for (const row of rows) {
        if (batch.isFull()) break;
        batch.add(row);
        after = row.turn;
      }
      return batch.records;
    });
    const { outcomes, isRewound } =
      records.length > 0 ? await exchange(round, records) : { outcomes: [], isRewound: false };
    hasMoved ||= records.length === 0 || outcomes.some(({ result }) => result === "APPLIED");
    if (isRewound || outcomes.some(({ result }) => result === "STALE" || result === "TAKEN")) return true;
  }
}

function claim(sql: Sql, key: Key): PushedRecord | undefined {
  const pending = findPending(sql, key);
  if (!pending || pending.hold || pending.cause) return undefined;
  const record = outgoing(sql, key, pending);
  // Rows that are missing with no tombstone were lost, which must not erase the server's.
  if (!record.state && !findVersion(sql, key)?.lastOwner) return void setHold(sql, key, "REVERT");
  sql.run("UPDATE pending SET is_sent = 1 WHERE kind = ? AND uid = ?", [key.kind, key.id]);
  return record;
}

async function exchange(round: Round, records: PushedRecord[]): Promise<PushReply> {
  const { remote, device, source } = round;
  const reply = await remote.ask("sync/records:push", PushReply, { device, source, seen: round.link().seen, records });
  if (reply.outcomes.length !== records.length) throw mismatch("UPDATE_DEVICE");
  hear(round, reply);
  const answers = reply.outcomes.flatMap((outcome, index) =>
    records[index] ? { outcome, record: records[index] } : [],
  );
  await writeInSlices(round, round.userId, answers, (transaction, { record, outcome }) =>
    conclude(round, transaction, record, outcome),
  );
  round.onProgress();
  return reply;
}

function conclude(round: Round, transaction: Transaction, record: PushedRecord, { result, reason }: Outcome): void {
  const { sql } = transaction;
  const pending = findPending(sql, record);
  if (!pending) return;
  if (result === "APPLIED") {
    round.counts.sent++;
    // The server has done the same. Left in the future here, a stamp would pass its lead on to the next one.
    const stamps = notAfter(record.stamps, round.serverTime());
    const row = !isSame(stamps, record.stamps) && findVersion(sql, record);
    if (row) storeVersion(sql, record, { ...row, stamps: notAfter(row.stamps, round.serverTime()) });
    if (pending.sent) setBase(sql, record, record, pending.cause);
    else dropPending(sql, record);
  } else if (result === "TAKEN") {
    if (KINDS[record.kind].owner(sql, record.id) === undefined) forget(sql, record);
    else if (!giveUpId(round, transaction, record)) setHold(sql, record, "REFUSED", "It belongs to someone else.");
  } else {
    // What was changed on the way deserves a try of its own.
    setHold(sql, record, pending.sent && result !== "STALE" ? null : result, reason);
    if (result !== "REFUSED" || pending.reason === reason) return;
    const note = record.state && KINDS[record.kind].describe?.(record.id, record.state).note;
    log(transaction, "WARNING", `The server refused a change. ${reason}`, note);
  }
}
