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
import { addedBy, keyInOutline, rankIn, usesName } from "./outline.ts";
import { pin, type Referrer, referrersOf, type Selection } from "./pin.ts";
import type { Reference } from "./references.ts";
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
  const { mine, theirs } = meantBy(sql, rival, holders, link);
  const referrers = referrersOf(sql, authorId, link);
  // After a crossing, each device takes its own note for the older one. So that is settled even before there is a link.
  const isMeant = referrers.length > 0 || !!rival.crossing;
  if (!mine || !theirs || !isMeant) return;

  // A locked device sees only the plain note, so all that it has written since means that one.
  const wasHidden = !rival.wasShown && !mine.isProtected && !!theirs.isProtected;
  function counts({ crossing, after, shown }: OwnEdit): boolean {
    if (shown) return !!theirs?.isProtected && keyInOutline(link) in shown;
    return (!!crossing && crossing === rival.crossing) || (wasHidden && typeof after !== "string");
  }
  const own = mine.id === theirs.id ? [] : referrers.map((referrer) => writtenFor(sql, referrer, link, mine, counts));

  if (!readLink(sql) && (!rival.wasShown || isAllPlainText(own))) {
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
  if (own.length > 0 && startPinning(sql, authorId, link, mine)) pin(transaction, own, mine.id);
}

/** Whether some references are selected, and no others are in plain text. */
function isAllPlainText(selections: Selection[]): boolean {
  const isWhole = ({ referrer, references }: Selection) => references.length === referrer.references().length;
  const plain = selections.filter(({ referrer }) => !referrer.isProtected);
  return plain.length > 0 && plain.every(isWhole);
}

/** Where a name led for this device's links, and for all others. */
interface Meant {
  mine?: Holder;
  theirs?: Holder;
}

function meantBy(sql: Sql, rival: Rival, holders: Holder[], link: string): Meant {
  if (rival.wasShown) return meantWhenShown(rival, holders);
  return rival.crossing ? meantInCrossing(sql, rival, holders, link) : meantWhileLocked(rival, holders);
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

function meantWhenShown({ uid }: Rival, holders: Holder[]): Meant {
  const [theirs] = holders;
  return { mine: theirs?.isProtected ? holders.find((holder) => holder.uid === uid) : theirs, theirs };
}

/** The references that the edits which count have added, unless they were shown to lead to another note than `target`. */
function writtenFor(
  sql: Sql,
  referrer: Referrer,
  link: string,
  target: Holder,
  counts: (edit: OwnEdit) => boolean,
): Selection {
  const edits = ownEditsOf(sql, referrer.uid);
  const present = edits.length > 0 ? referrer.references() : [];
  const open = ({ before, after }: OwnEdit) =>
    [before, after].flatMap((version) => openVersion(sql, referrer.uid, version) ?? []);
  const meant = new Set<Reference>();
  const others = new Set<Reference>();
  for (const [index, edit] of edits.entries()) {
    const shown = edit.shown?.[keyInOutline(link)];
    const isForOther = !!shown && shown !== target.uid;
    const versions = isForOther || counts(edit) ? open(edit) : [];
    if (versions.length < 2) continue;
    const laterWrites = edits
      .slice(index + 1)
      .filter((later) => later.shown)
      .map(open);
    const laterVersions = laterWrites.filter((pair) => pair.some((version) => usesName(version, link))).flat();
    for (const reference of addedBy(present, link, [...versions, ...laterVersions])) {
      (isForOther ? others : meant).add(reference);
    }
  }
  return { referrer, references: present.filter((reference) => meant.has(reference) && !others.has(reference)) };
}
