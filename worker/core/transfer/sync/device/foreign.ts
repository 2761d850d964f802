import { twinId } from "../../../kernel/bytes/digest.ts";
import type { Key, State } from "../../../kernel/entities/record.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { updateLink } from "../../../model/replica/link.ts";
import { findPending, forget, setBase } from "../../../model/replica/pending.ts";
import { storeVersion } from "../../../model/replica/versions.ts";
import { userById } from "../../../model/users/users.ts";
import { dependenciesOf, exists, kindOf } from "../kinds.ts";
import type { SyncRecord } from "../protocol.ts";
import { raised } from "../version.ts";
import { readState } from "../versions.ts";
import type { Replica } from "./replica.ts";

/** Records that cannot stay as they are: not to be read any more, under another's id, or without what they need. */

/** Takes a record off the device, with its parts, and leaves no tombstone. Says whether it was here. */
export function drop({ tracker }: Replica, transaction: Transaction, key: Key): boolean {
  const { sql } = transaction;
  const isHere = exists(sql, key);
  const touched = isHere
    ? tracker.untracked(transaction, () => kindOf(key.kind).erase(transaction, key.id, "dropped"))
    : [];
  for (const other of [key, ...touched]) {
    if (!exists(sql, other)) forget(sql, other);
  }
  return isHere;
}

/** As when two people import one archive. Each of the account's devices picks the same new id. Says whether it could. */
export function giveUpId({ tracker, userId }: Replica, transaction: Transaction, key: Key): boolean {
  const { sql } = transaction;
  const { rename, owner } = kindOf(key.kind);
  if (!rename) return false;
  let id = key.id;
  do id = twinId(userById(sql, userId).uid, id);
  while (owner(sql, id) !== undefined);
  tracker.exempt(transaction, key, () => rename(transaction, key.id, id));
  forget(sql, key);
  return true;
}

/** If what it needs was erased here, it shares that fate. If that is missing for no known reason, a comparison will fetch both. */
export function lacksDependency(
  { userId, device, serverTime }: Replica,
  { sql }: Transaction,
  incoming: SyncRecord,
  state: State,
): boolean {
  const missing = dependenciesOf(sql, incoming, state).find(
    (key) => key.requiredOn === "every replica" && !exists(sql, key),
  );
  if (!missing) return false;
  const erasure = findPending(sql, missing);
  if (!erasure) updateLink(sql, { compareTime: undefined });
  else if (!readState(sql, incoming)) {
    storeVersion(sql, incoming, { ...incoming, lastOwner: userId });
    setBase(sql, incoming, incoming, erasure.cause ?? missing.id);
  } else if (!incoming.isForeign) {
    // It was moved there from a place that is still here, where it now stays.
    storeVersion(sql, incoming, { ...incoming, version: raised(incoming.version, device, serverTime()) });
    setBase(sql, incoming, incoming);
  }
  return true;
}
