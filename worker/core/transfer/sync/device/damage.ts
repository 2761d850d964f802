import { isSame } from "../../../kernel/entities/fields.ts";
import type { Key, State } from "../../../kernel/entities/record.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { markDamagedRows } from "../../../model/checksums/records.ts";
import {
  dropPending,
  findPending,
  type Snapshot,
  setBase,
  setHold,
  snapshotOf,
} from "../../../model/replica/pending.ts";
import { findVersion } from "../../../model/replica/versions.ts";
import { kindOf } from "../kinds.ts";
import { DAMAGED, type SyncRecord } from "../protocol.ts";
import { covers } from "../version.ts";
import { isReadable, readRecord } from "../versions.ts";

/** A damaged text is no edit. Where one side of a record fails its checksum, the other side's text takes its place. */

/** Makes the next round fetch the server's copy. */
export function askForServerCopy({ sql }: Transaction, key: Key): void {
  if (!findVersion(sql, key) || !isReadable(sql, key)) return;
  const pending = findPending(sql, key);
  if (pending?.isSent || pending?.cause || pending?.hold === "REVERT") return;
  if (!pending) setBase(sql, key, readRecord(sql, key));
  setHold(sql, key, "STALE", DAMAGED);
}

/** Once the server's copy has come, a record that waited only for that has nothing to send. */
export function endAsking(sql: Sql, key: Key): void {
  const pending = findPending(sql, key);
  if (pending?.reason !== DAMAGED || pending.isSent) return;
  if (isSame(snapshotOf(pending.base)?.version, findVersion(sql, key)?.version)) dropPending(sql, key);
}

/** The server's copy does not repair it, so its changes wait until the person has seen to it. */
export function holdBackDamaged(sql: Sql, key: Key): void {
  markDamagedRows(sql, key);
  setHold(sql, key, "REFUSED", DAMAGED);
}

interface Sides {
  mine: Snapshot & { isDamaged?: boolean };
  theirs: SyncRecord;
  base?: Snapshot;
}

/**
 * For a record that is damaged on one side or both: the sides to merge, and whether the result will still be damaged.
 * Gives nothing if the server's copy has nothing to add.
 */
export function withoutDamage({ mine, theirs, base }: Sides): (Sides & { isDamaged: boolean }) | undefined {
  const { kind } = theirs;
  const isAhead = covers(theirs.version, base?.version ?? {});
  const isBehind = covers(base?.version ?? {}, theirs.version);
  const common = isAhead && base?.state ? base : undefined;
  if (!mine.isDamaged) {
    if (isBehind) return undefined;
    if (common && isUnedited(kind, theirs, common)) {
      return { mine, theirs: withTextsOf(kind, common, theirs), base, isDamaged: false };
    }
    // An edit cannot be told from the damage. With no base, the lines of both texts are kept.
    return { mine, theirs, isDamaged: true };
  }
  if (common && !theirs.isDamaged) {
    if (isUnedited(kind, mine, common)) {
      return {
        mine: withTextsOf(kind, theirs, mine),
        theirs,
        base: withTextsOf(kind, theirs, common),
        isDamaged: false,
      };
    }
    // The edit here was made on top of the damage. From that base, the server's text is a change that undoes it.
    const isBaseDamaged = isBehind && !isSame(textsOf(kind, common), textsOf(kind, theirs));
    if (isBaseDamaged) return { mine, theirs, base, isDamaged: false };
  }
  return isBehind ? undefined : { mine, theirs, base: common, isDamaged: true };
}

/** Those entries of a state or of its stamps that are about its texts. An item's stamp is named `{field}/{uid}`. */
function textEntries(kind: string, values: State): State {
  const { textFields } = kindOf(kind);
  if (!textFields) return values;
  return Object.fromEntries(Object.entries(values).filter(([name]) => textFields.includes(name.split("/")[0] ?? "")));
}

const textsOf = (kind: string, { state }: Snapshot) => textEntries(kind, state ?? {});

/** Damage changes a text, and leaves its stamp as it was. Removing an item may do that too, so the items are counted. */
function isUnedited(kind: string, later: Snapshot, earlier: Snapshot): boolean {
  const itemCounts = (side: Snapshot) => Object.values(textsOf(kind, side)).filter(Array.isArray).flat().length;
  const hasSameStamps = isSame(textEntries(kind, later.stamps), textEntries(kind, earlier.stamps));
  return hasSameStamps && itemCounts(later) === itemCounts(earlier);
}

function withTextsOf<Side extends Snapshot>(kind: string, source: Snapshot, side: Side): Side {
  return { ...side, state: { ...side.state, ...textsOf(kind, source) } };
}
