import { message } from "../../../../contract/message.ts";
import { isSame, mergeFields, notAfter, PARTS, restamped } from "../../../kernel/entities/fields.ts";
import type { Kind } from "../../../kernel/entities/kind.ts";
import type { Key, State, Version } from "../../../kernel/entities/record.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { recordRevived } from "../../../model/replica/hooks.ts";
import { findPending, type Snapshot, setBase, snapshotOf } from "../../../model/replica/pending.ts";
import { findVersion, storeVersion } from "../../../model/replica/versions.ts";
import { kindOf } from "../kinds.ts";
import type { SyncRecord } from "../protocol.ts";
import { covers, joined, raised } from "../version.ts";
import { log } from "./log.ts";
import type { Replica } from "./replica.ts";

type Result = Omit<Snapshot, "version">;

const partsOf = (transaction: Transaction, { kind, id }: Key) => kindOf(kind).parts?.(transaction, id) ?? [];

export const hasPendingParts = (transaction: Transaction, key: Key) =>
  partsOf(transaction, key).some((part) => findPending(transaction.sql, part)?.hold === "FILE");

/** Whether a side has done more than delete the record. With no base, nothing says that it has not. */
function hasEdited({ trashField }: Kind, base: Snapshot | undefined, { state, stamps }: Snapshot): boolean {
  if (!state || !base?.state) return !!state;
  const kept = trashField && state[trashField] ? { ...state, [trashField]: base.state[trashField] } : state;
  return stamps[PARTS] !== base.stamps[PARTS] || !isSame(kept, base.state);
}

/** Joins the server's version of a record with the device's. `base` is left out if no version is known that both build on. */
export function mergeRecord(
  replica: Replica,
  transaction: Transaction,
  theirs: SyncRecord,
  mine: Snapshot,
  base?: Snapshot,
): Result {
  const { id } = theirs;
  const kind = kindOf(theirs.kind);
  if (!mine.state && !theirs.state) return theirs;
  const blank = kind.blank?.(id) as State | undefined;
  const own = mine.state ?? blank;
  const other = theirs.state ?? blank;
  const isEdited = { mine: hasEdited(kind, base, mine), theirs: hasEdited(kind, base, theirs) };
  if (!own || !other) return mergeErasure(replica, transaction, theirs, mine, isEdited);

  const ownStamps = notAfter(mine.stamps, replica.serverTime());
  const otherStamps = notAfter(theirs.stamps, replica.serverTime());
  const lastChange = ({ version }: Snapshot) => Math.max(0, ...Object.values(version));
  const isMineLater = (name: string) =>
    ((ownStamps[name] ?? 0) - (otherStamps[name] ?? 0) || lastChange(mine) - lastChange(theirs)) > 0;
  const merged = mergeFields(base?.state ?? blank ?? {}, own, other, isMineLater);
  const areRelated = Object.keys(mine.version).some((writer) => Object.hasOwn(theirs.version, writer));
  const writers = { mine: replica.device, theirs: soleWriterSince(mine.version, theirs.version) };
  const sides = { base: base?.state ?? undefined, mine: own, theirs: other, merged, isEdited, areRelated, writers };
  const { state, overlapped, hasSurvived } = kind.merge?.(transaction, id, sides) ?? { state: merged };
  if (overlapped) {
    log(
      transaction,
      "WARNING",
      message("sync.conflict", "Two edits changed the same words. Both are kept in the note."),
      id,
    );
  }
  if (hasSurvived) survive(transaction, theirs);
  // A text that joins two edits is later than the server's. With the same stamp, repairing damage would take it for unedited.
  const newer = state ? restamped(otherStamps, other, state, 0) : {};
  return { state, stamps: joined(joined(ownStamps, otherStamps), newer) };
}

function soleWriterSince(earlier: Version, later: Version): string | undefined {
  const news = Object.entries(later).filter(([writer, counter]) => !covers(earlier, { [writer]: counter }));
  return news.length === 1 ? news[0]?.[0] : undefined;
}

function mergeErasure(
  replica: Replica,
  transaction: Transaction,
  theirs: SyncRecord,
  mine: Snapshot,
  isEdited: Record<"mine" | "theirs", boolean>,
): Result {
  let survivor: Snapshot | undefined;
  if (isEdited.theirs) survivor = theirs;
  else if (mine.state && (isEdited.mine || hasPendingParts(transaction, theirs))) survivor = mine;
  const tombstone = mine.state ? theirs : mine;
  if (!survivor?.state) return { state: null, stamps: tombstone.stamps };

  const revival = { userId: replica.userId, state: survivor.state, tombstone };
  for (const handler of transaction.handlersOf(recordRevived)) handler(transaction, theirs, revival);
  if (kindOf(theirs.kind).parts) survive(transaction, theirs);
  if (survivor === mine) {
    for (const part of partsOf(transaction, theirs)) keep(replica, transaction.sql, part);
  }
  return survivor;
}

function survive(transaction: Transaction, { kind, id }: Key): void {
  transaction.sql.run("INSERT OR REPLACE INTO survivors VALUES (?, ?)", [kind, id]);
  log(
    transaction,
    "INFO",
    message("sync.deletion-overridden", "A note was deleted on one device and edited on another, so it stays."),
    id,
  );
}

/** Its tombstone is yet to come. With no base to compare it with, it counts as edited then. */
function keep({ userId, device, serverTime }: Replica, sql: Sql, key: Key): void {
  const row = findVersion(sql, key);
  if (!row || kindOf(key.kind).owner(sql, key.id) !== userId) return;
  const pending = findPending(sql, key);
  const base = pending ? snapshotOf(pending.base) : row;
  storeVersion(sql, key, { ...row, version: raised(row.version, device, serverTime()) });
  setBase(sql, key, base && { ...base, state: null });
}
