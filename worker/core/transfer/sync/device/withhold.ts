import { type Key, nameOf, type State, type Version } from "../../../kernel/entities/record.ts";
import { one, type Sql } from "../../../kernel/sql/sql.ts";
import type { Stores } from "../../../kernel/stores.ts";
import { type Outgoing, withholding } from "../../../model/replica/hooks.ts";
import { setHold, UNENCRYPTED } from "../../../model/replica/pending.ts";
import { BATCH, type Outcome, type PushedRecord, type SyncRecord } from "../protocol.ts";
import { isRepeat } from "../version.ts";
import { readState } from "../versions.ts";
import { baseOf } from "./deltas.ts";
import { askForPreview } from "./pull.ts";
import { acceptLogStatus, type Round } from "./round.ts";

/** A feature can keep a change on the device, as the vault does with plain text that belongs to a protected note. */

type Device = Pick<Stores, "platform" | "store">;

const outgoingOf = (sql: Sql, key: Key, state: State): Outgoing => ({ key, state, onServer: () => baseOf(sql, key) });

export function isWithheld({ platform, store }: Device, key: Key, state: State | null | undefined): boolean {
  if (!state) return false;
  const change = outgoingOf(platform.sql, key, state);
  return store.handlersOf(withholding).some(({ withholds }) => withholds(platform.sql, change));
}

/** How much work is left before nothing is withheld, and how much of it waits for the person. */
export function countWithheld({ platform, store }: Device): { withheldCount: number; lockedCount: number } {
  const { sql } = platform;
  const features = store.handlersOf(withholding);
  const held = one<{ count: number }>(
    sql,
    "SELECT count(*) AS count FROM pending WHERE hold = 'BLOCKED' AND reason = ?",
    [UNENCRYPTED],
  );
  const withheldCount = Math.max(held.count, ...features.map(({ countWaiting }) => countWaiting(sql)));
  const isLocked = withheldCount > 0 && features.some((feature) => feature.isLocked(sql));
  return { withheldCount, lockedCount: isLocked ? withheldCount : 0 };
}

/** After a pull: stops the uploads of files that have to be withheld, and lets go of what need not be any more. */
export function reviewWithheld(round: Round): void {
  const { sql } = round.platform;
  const held = sql.all<Key & { hold: string }>(
    "SELECT kind, uid AS id, hold FROM pending WHERE hold = 'FILE' OR (hold = 'BLOCKED' AND reason = ?)",
    [UNENCRYPTED],
  );
  const changed = held.filter((row) => isWithheld(round, row, readState(sql, row)) === (row.hold === "FILE"));
  if (changed.length === 0) return;
  round.store.write(() => {
    for (const row of changed) {
      if (row.hold === "FILE") setHold(sql, row, "BLOCKED", UNENCRYPTED);
      else setHold(sql, row, null);
    }
  });
}

/**
 * A batch with no answer is sent again before the device has pulled. If some of it has to be withheld by now, this gives its
 * outcomes instead, as the server's versions tell them.
 */
export async function outcomesIfWithheld(round: Round, records: PushedRecord[]): Promise<Outcome[] | undefined> {
  if (!(await wouldBeWithheld(round, records))) return undefined;
  const versions = new Map<string, Version>();
  for await (const record of preview(round, records)) versions.set(nameOf(record), record.version);
  return records.map((record) => {
    const version = versions.get(nameOf(record)) ?? {};
    // It is tried again after the pull.
    return { result: isRepeat(version, record.version, round.device) ? "APPLIED" : "BLOCKED" };
  });
}

async function wouldBeWithheld(round: Round, records: PushedRecord[]): Promise<boolean> {
  const { sql } = round.platform;
  const changes = records.flatMap((record) => (record.state ? outgoingOf(sql, record, record.state) : []));
  for (const { wouldWithhold } of round.store.handlersOf(withholding)) {
    if (await wouldWithhold(sql, changes, (keys) => preview(round, keys))) return true;
  }
  return false;
}

/** Looks at the server's records without storing them. */
async function* preview(round: Round, wanted: Key[]): AsyncIterable<SyncRecord> {
  const keys = wanted.map(({ kind, id }) => ({ kind, id }));
  while (keys.length > 0) {
    const page = await askForPreview(round, keys.slice(0, BATCH.records));
    acceptLogStatus(round, page);
    yield* page.records;
    keys.splice(0, page.keyCount);
  }
}
