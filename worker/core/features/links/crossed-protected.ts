import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { loadAllContent, storedOf } from "../../model/content/access.ts";
import { RANK } from "../../model/links/derive.ts";
import { type NoteRow, noteByUid } from "../../model/notes/rows.ts";
import { isCatchingUp, readLink } from "../../model/replica/link.ts";
import { bestHolder, type Holder, holdersOf } from "./claims.ts";
import {
  dropOwnEdits,
  dropRival,
  firstRival,
  hasRivals,
  hasUnlistedEdits,
  listOwnEdits,
  type OwnEdit,
  openVersion,
  ownEditsOf,
  type Rival,
  rivalOf,
  startPinning,
  type Version,
} from "./crossings.ts";
import { namesOf } from "./keep.ts";
import { addedBy, rankIn } from "./outline.ts";
import { pin, type Referrer, referrersOf, type Selection } from "./pin.ts";
import { awardName, giveName, liveHolders } from "./ties.ts";

/** Once it has the key, a device settles the names that `crossings.ts` has listed, as `crossed-names.ts` does with plain ones. */

const SETTLED_AT_ONCE = 20;

/** A step that needs the key. Says whether it did anything. */
export function settleSomeRivals(transaction: Transaction): boolean {
  const { sql, origin } = transaction;
  const stored = storedOf(sql);
  if (!hasRivals(stored) || isCatchingUp(stored)) return false;
  if (hasUnlistedEdits(stored)) {
    listOwnEdits(stored);
    return true;
  }
  loadAllContent(sql);
  for (let count = 0; count < SETTLED_AT_ONCE; count++) {
    const rival = firstRival(stored);
    if (!rival) break;
    const note = noteByUid(sql, rival.uid);
    if (note && note.authorId === origin.actorId) settleRival(transaction, rival, note);
    dropRival(stored, rival);
  }
  if (!hasRivals(stored)) dropOwnEdits(stored);
  return true;
}

function settleRival(transaction: Transaction, rival: Rival, note: NoteRow): void {
  const { sql } = transaction;
  const before = openVersion(sql, note.uid, rival.before);
  if (!before) return;
  for (const [link, rank] of namesOf(sql, note.id)) {
    if (rankIn(before, link) !== rank) settleName(transaction, rival, note.authorId, link);
  }
}

function settleName(transaction: Transaction, rival: Rival, authorId: number, link: string): void {
  const { sql } = transaction;
  const holders = rival.crossing ? holdersOf(sql, authorId, link) : liveHolders(sql, authorId, link);
  if (holders.length < 2) return;
  const { mine, theirs } = rival.crossing
    ? meantInCrossing(sql, rival, holders, link)
    : meantWhileLocked(rival, holders);
  const referrers = referrersOf(sql, authorId, link);
  if (!mine || !theirs || referrers.length === 0) return;

  if (!readLink(sql)) {
    // With no other device to rely on the name, the plain note can keep it. Plain text then shows no sign of the other.
    const hidden = referrers.filter(({ isProtected }) => isProtected);
    giveName(transaction, authorId, link, mine);
    pin(
      transaction,
      hidden.map((referrer) => ({ referrer, references: referrer.references() })),
      theirs.id,
    );
    return;
  }
  awardName(transaction, holders, authorId, link, theirs);
  if (mine.id === theirs.id || !startPinning(sql, authorId, link, mine)) return;
  // A locked device sees only the plain note, so all that it has written since means that one.
  const wasHidden = !mine.isProtected && !!theirs.isProtected;
  const counts = ({ crossing, after }: OwnEdit) =>
    (!!crossing && crossing === rival.crossing) || (wasHidden && typeof after !== "string");
  const own = referrers.map((referrer) => writtenHere(sql, referrer, link, counts));
  pin(transaction, own, mine.id);
}

/** Where a name led for this device's links, and for all others. */
interface Meant {
  mine?: Holder;
  theirs?: Holder;
}

function meantInCrossing(sql: Sql, { crossing, lastId }: Rival, holders: Holder[], link: string): Meant {
  function rankAt({ uid, rank }: Holder, version?: Version): number | undefined {
    const outline = version && openVersion(sql, uid, version);
    return outline ? rankIn(outline, link) : rank;
  }
  function rankOnServer(holder: Holder): number | undefined {
    const edit = ownEditsOf(sql, holder.uid).find((edit) => edit.crossing === crossing);
    const before = rankAt(holder, edit?.before);
    return before === rankAt(holder, edit?.after) ? holder.rank : before;
  }
  const wereHere = holders.filter(({ id }) => id <= lastId);
  return {
    mine: bestHolder(wereHere, (holder) => rankAt(holder, rivalOf(sql, holder.uid, crossing)?.before)),
    theirs: bestHolder(holders, rankOnServer),
  };
}

function meantWhileLocked({ uid, lastId }: Rival, holders: Holder[]): Meant {
  const visible = holders.find(({ isProtected }) => !isProtected);
  const contenders = holders.filter(({ id, rank }) => id <= lastId && rank !== RANK.yielded);
  return {
    mine: contenders.find((holder) => holder === visible && holder.uid === uid),
    theirs: contenders.find(({ isProtected }) => isProtected),
  };
}

function writtenHere(sql: Sql, referrer: Referrer, link: string, counts: (edit: OwnEdit) => boolean): Selection {
  const edits = ownEditsOf(sql, referrer.uid).filter(counts);
  const present = edits.length > 0 ? referrer.references() : [];
  const written = edits.flatMap((edit) => {
    const before = openVersion(sql, referrer.uid, edit.before);
    const after = openVersion(sql, referrer.uid, edit.after);
    return before && after ? addedBy(present, link, before, after) : [];
  });
  return { referrer, references: present.filter((reference) => written.includes(reference)) };
}
