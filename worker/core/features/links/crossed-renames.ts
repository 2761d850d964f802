import { ALIAS, withKey } from "../../../contract/attribute-keys.ts";
import { linkKey } from "../../../contract/markdown/wiki-links.ts";
import type { NoteType } from "../../../contract/note-types.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { NewAttribute } from "../../model/attributes/rows.ts";
import { hasLockedNotes, loadAllContent } from "../../model/content/access.ts";
import type { NoteRow } from "../../model/notes/rows.ts";
import { targetsInSearch } from "../views/named-notes.ts";
import { retargetSearch } from "../views/retarget.ts";
import { holdersOf } from "./claims.ts";
import { aliasFor, isInUse } from "./keep.ts";
import { formerTitlesOf } from "./old-text.ts";
import { retarget, writtenTargets } from "./rewrite.ts";

/** What a merge needs where a rename has crossed another change of the note, or of a link to it. */

/** Each device has written its own new title into the links, and the merged title may be neither. */
export function aliasesForTitles(
  transaction: Transaction,
  note: NoteRow,
  titles: string[],
  merged: { title: string; attributes: NewAttribute[] },
): NewAttribute[] {
  const { sql } = transaction;
  // Protected notes may link to it, and cannot all be read now.
  const mayBeLinked = !!note.isProtected || hasLockedNotes(sql, note.authorId);
  if (!mayBeLinked && !titles.some((title) => isInUse(sql, note.authorId, linkKey(title)))) return [];
  const names = [merged.title, ...withKey(merged.attributes, ALIAS).map(({ value }) => value)];
  const known = new Set(["", ...names.map(linkKey)]);
  const aliases: NewAttribute[] = [];
  for (const title of titles) {
    if (!known.has(linkKey(title))) aliases.push(aliasFor(transaction, title));
    known.add(linkKey(title));
  }
  return aliases;
}

/** The contents that go into a merge. */
interface Texts {
  base: string;
  mine: string;
  theirs: string;
}

interface Unfollowed extends Texts {
  /** Makes the links that are left in a text follow the renames again. */
  follow(text: string): string;
}

/** How a kind of text names notes. */
const WIKI_LINKS = { targetsIn: writtenTargets, retarget };
const SEARCH_TERMS = { targetsIn: targetsInSearch, retarget: retargetSearch };

/** Takes back one side's links that only followed a rename, where the other side has changed or removed them too. */
export function unfollowRenames(
  sql: Sql,
  { authorId, type }: { authorId: number; type: NoteType },
  texts: Texts,
  side: "mine" | "theirs",
): Unfollowed | undefined {
  const syntax = type === "SEARCH" ? SEARCH_TERMS : WIKI_LINKS;
  const before = syntax.targetsIn(texts.base);
  const written = { mine: syntax.targetsIn(texts.mine), theirs: syntax.targetsIn(texts.theirs) };
  const gone = new Map([...before].filter(([link]) => !written.mine.has(link) && !written.theirs.has(link)));
  if (gone.size === 0) return undefined;
  loadAllContent(sql);
  const back = new Map<string, string>();
  const forth = new Map<string, string>();
  for (const [link, target] of written[side]) {
    const holders = before.has(link) ? [] : holdersOf(sql, authorId, link);
    const former = holders.flatMap((holder) => formerTitlesOf(sql, holder)).find((title) => gone.has(title.link));
    const oldTarget = former && gone.get(former.link);
    if (!former || !oldTarget) continue;
    back.set(link, oldTarget);
    forth.set(former.link, target);
  }
  if (back.size === 0) return undefined;
  // The base may spell one target in several ways, which the rename has made one.
  const spellings = new Map([...gone].filter(([link]) => forth.has(link)));
  return {
    ...texts,
    base: syntax.retarget(texts.base, spellings),
    [side]: syntax.retarget(texts[side], back),
    follow: (text) => syntax.retarget(text, forth),
  };
}
