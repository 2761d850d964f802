import { message } from "../../../../contract/message.ts";
import { encodeMessage } from "../../../../contract/stored-message.ts";
import { isSame } from "../../../kernel/entities/fields.ts";
import type { Key } from "../../../kernel/entities/record.ts";
import { withoutFlush } from "../../../kernel/sql/flush.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import { createPacer } from "../../../kernel/store/pacer.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { isDamaged } from "../../../model/checksums/records.ts";
import { afterPull, deletionOverridden } from "../../../model/replica/hooks.ts";
import {
  findPending,
  releaseFromCauses,
  setBase,
  setHold,
  snapshotOf,
  UNENCRYPTED,
  WITHDRAWN,
} from "../../../model/replica/pending.ts";
import { kindOf } from "../kinds.ts";
import { DAMAGED } from "../protocol.ts";
import { readRecord } from "../versions.ts";
import { compare } from "./compare.ts";
import { holdBackDamaged } from "./damage.ts";
import { drop } from "./foreign.ts";
import { fetchRecords, pull } from "./pull.ts";
import { push, resend } from "./push.ts";
import { ownWithdrawalOf } from "./refusals.ts";
import type { Round } from "./round.ts";

/** Someone who goes on typing would never let a round end. What is left goes with the next. */
const MAX_PASSES = 12;
const COMPARE_INTERVAL = 7 * 24 * 60 * 60 * 1000;

/** Pulls, merges and pushes until neither side has anything new for the other. */
export async function exchangeRecords(round: Round): Promise<void> {
  await resend(round);
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    await pull(round);
    if (round.link().compareTime === undefined) await compare(round);
    await fetchHeld(round);
    if (hasDeferredWork(round.platform.sql)) {
      round.store.write(finishDeferredWork, { actorId: round.userId });
      await fetchHeld(round);
    }
    await runAfterPull(round);
    if (!(await push(round))) return;
  }
}

export function isComparisonDue({ platform, link }: Round): boolean {
  return Math.abs(platform.now() - (link().compareTime ?? 0)) > COMPARE_INTERVAL;
}

/** The log did not bring what these are waiting for. */
function fetchHeld(round: Round): Promise<void> {
  const keys = round.platform.sql.all<Key>("SELECT kind, uid AS id FROM pending WHERE hold IN ('STALE', 'REVERT')");
  return fetchRecords(round, keys, (transaction, key) => {
    const { sql } = transaction;
    const kind = kindOf(key.kind);
    const pending = findPending(sql, key);
    const isWithdrawn = pending?.reason === WITHDRAWN && !ownWithdrawalOf(round.store.handlersOf, sql, key);
    const isOwn = kind.owner(sql, key.id) === round.userId;
    if (pending?.hold === "STALE" && pending.reason !== DAMAGED) {
      setHold(sql, key, "REFUSED", encodeMessage(message("sync.note-unshared", "Its note is no longer shared.")));
    } else if (isWithdrawn || kind.isServerMade || !isOwn) drop(round, transaction, key);
    else if (isDamaged(sql, key)) holdBackDamaged(sql, key);
    else setBase(sql, key, readRecord(sql, key));
  });
}

async function runAfterPull({ platform, store, userId }: Round): Promise<void> {
  const { sql } = platform;
  const pace = createPacer(platform);
  for (const step of store.handlersOf(afterPull)) {
    while (step.isDue(sql)) {
      const hasOwnChanges = !!sql.get("SELECT 1 FROM pending");
      // A power cut that takes this write also takes the mark that it was done.
      withoutFlush(sql, () => store.write((transaction) => step.run(transaction, hasOwnChanges), { actorId: userId }));
      await pace();
    }
  }
}

const IS_UNBLOCKED = `hold = 'BLOCKED' AND reason != '${UNENCRYPTED}' AND NOT EXISTS (SELECT 1 FROM pending blocker WHERE blocker.hold IS NOT NULL
  AND blocker.kind = substr(pending.reason, 1, instr(pending.reason, '/') - 1) AND blocker.uid = substr(pending.reason, instr(pending.reason, '/') + 1))`;

const hasDeferredWork = (sql: Sql) =>
  !!sql.get(
    `SELECT 1 FROM survivors UNION ALL SELECT 1 FROM pending WHERE cause IS NOT NULL
     UNION ALL SELECT 1 FROM pending WHERE ${IS_UNBLOCKED}`,
  );

/** What can be decided only once all of the server's changes are here. */
function finishDeferredWork(transaction: Transaction): void {
  const { sql } = transaction;
  for (const key of sql.all<Key>("DELETE FROM survivors RETURNING kind, uid AS id")) {
    for (const handler of transaction.handlersOf(deletionOverridden)) handler(transaction, key);
  }
  // The server has had its say on these. What it left open is the device's own change.
  for (const released of releaseFromCauses(sql)) {
    // Someone else's record has no version here.
    const isForeign = isSame(snapshotOf(released.base)?.version, {});
    if (isForeign) setHold(sql, released, "REVERT");
  }
  // A record that is let go may be what another one waits for.
  let hasReleased = true;
  while (hasReleased)
    hasReleased = sql.all(`UPDATE pending SET hold = NULL WHERE ${IS_UNBLOCKED} RETURNING 1`).length > 0;
}
