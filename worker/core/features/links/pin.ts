import { applyChanges, type Change, diffText, followRange, startOfLine } from "../../../contract/diff.ts";
import { noteName } from "../../../contract/ids.ts";
import { MAX_FILTER_LENGTH } from "../../../contract/limits.ts";
import { locate } from "../../../contract/markdown/locate.ts";
import { linkKey, noteLinkIn } from "../../../contract/markdown/wiki-links.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { linkOf, ownAttributes } from "../../model/attributes/rows.ts";
import type { Contents } from "../../model/content/schemas.ts";
import { type NoteRow, readBody } from "../../model/notes/rows.ts";
import { lengthProblem } from "../../model/notes/sizes.ts";
import { changeAttributes } from "../../model/write/attributes.ts";
import { rewriteNote } from "../../model/write/rewrite.ts";
import { targetsInSearch } from "../views/named-notes.ts";
import { retargetSearch, retargetTerm } from "../views/retarget.ts";
import { rewriteSearchCalls } from "../views/rewrite-filter.ts";
import { listViews, type ViewRow, writeView } from "../views/views.ts";
import { findWikiLinks } from "./rewrite.ts";
import { isSentInView, notesLinkingAs, serverStateOf } from "./unsent.ts";

/** Makes the links by this name that the server has not seen lead to `target` by its id. They read as they did. */
export function pinUnsentLinks(transaction: Transaction, link: string, target: NoteRow): void {
  const { sql } = transaction;
  const name = noteName(target.uid);
  for (const source of notesLinkingAs(sql, target.authorId, link)) {
    const sent = serverStateOf(sql, source.uid);
    if (sent !== "SAME") pinLinksOf(transaction, source, link, name, { sent });
  }
  for (const view of listViews(sql, target.authorId)) {
    if (!isSentInView(sql, view, link)) pinView(transaction, view, link, target);
  }
}

export function pinView(transaction: Transaction, view: ViewRow, link: string, target: NoteRow): void {
  const filter = rewriteSearchCalls(view.filter, retargetTerm(link, noteName(target.uid)));
  if (filter === view.filter || filter.length > MAX_FILTER_LENGTH) return;
  writeView(transaction, target.authorId, { ...view, filter });
}

/** The versions of a note that tell which of its links this device wrote. */
interface Versions {
  /** The server's, whose links stay. */
  sent?: Contents;
  /** This device's, if others may have added links since. */
  own?: Contents;
}

/** Makes those of a note's links by the key `link` that this device wrote lead to the note `name`. */
export function pinLinksOf(
  transaction: Transaction,
  source: NoteRow,
  link: string,
  name: string,
  versions: Versions,
): void {
  const { sql } = transaction;
  const { sent, own } = versions;
  const relations = ownAttributes(sql, source.id).filter(({ uid, type, value }) => {
    const isIn = (version: Contents) => version.attributes.some((known) => known.uid === uid && known.value === value);
    return type === "RELATION" && linkOf(value) === link && !(sent && isIn(sent)) && (!own || isIn(own));
  });
  changeAttributes(transaction, source, { put: relations.map((relation) => ({ ...relation, value: name })) });

  const { type, content } = readBody(sql, source.id);
  const pinned = (type === "SEARCH" ? pinTerms : pinInMarkdown)(content, link, name, versions);
  if (pinned !== content && !lengthProblem(pinned)) rewriteNote(transaction, source.id, pinned);
}

function pinTerms(search: string, link: string, name: string, { sent, own }: Versions): string {
  const isIn = (version: Contents) => targetsInSearch(version.content).has(link);
  const isOwn = !(sent && isIn(sent)) && (!own || isIn(own));
  return isOwn ? retargetSearch(search, new Map([[link, name]])) : search;
}

function pinInMarkdown(content: string, link: string, name: string, { sent, own }: Versions): string {
  const pins = [...wikiLinkPins(content, link, name), ...markdownLinkPins(content, link, name)];
  if (pins.length === 0) return content;
  const toSent = diffText(content, sent?.content ?? "");
  const toOwn = diffText(content, own?.content ?? content);
  const changes = pins
    .filter(
      ({ target }) => !followRange(toSent, target.start, target.end) && followRange(toOwn, target.start, target.end),
    )
    .map(({ change }) => change);
  changes.sort((one, other) => one.start - other.start);
  return applyChanges(content, changes);
}

interface Pin {
  /** Where the link names its note. */
  target: { start: number; end: number };
  change: Change;
}

function wikiLinkPins(content: string, link: string, name: string): Pin[] {
  return findWikiLinks(content, (key) => key === link).map(({ start, raw, heading, text }) => {
    const end = start + raw.length;
    const pinned = spellWikiLink(content, start, { name, heading, text });
    return { target: { start: start + 2, end: end - 2 }, change: { start, end, text: pinned } };
  });
}

function spellWikiLink(
  content: string,
  start: number,
  { name, heading, text }: Record<"name" | "heading" | "text", string>,
) {
  const isInTable = /^[\s>]*\|/.test(content.slice(startOfLine(content, start), start));
  const bar = isInTable ? "\\|" : "|";
  return `[[${name}${heading && `#${heading}`}${bar}${text}]]`;
}

/** Before the address of a link, or of a definition that links refer to. */
const BEFORE_ADDRESS = /\][(:][ \t]*<?/g;
const LABEL_AT_END = /\[([^[\]\n]+)\]\($/;

function markdownLinkPins(content: string, link: string, name: string): Pin[] {
  const places = Array.from(content.matchAll(BEFORE_ADDRESS), (match) => match.index + match[0].length);
  const found = locate(content, places, (token) => (token.type === "link" ? token.href : undefined));
  // Several links may share one definition.
  const addresses = new Map(found.map(({ at, text }) => [at, text]));
  const pins: Pin[] = [];
  for (const [start, address] of addresses) {
    const { target = "", heading = "" } = noteLinkIn(address) ?? {};
    if (linkKey(target) !== link || !content.startsWith(address, start)) continue;
    const end = start + address.length;
    let change = { start, end, text: `#/${name}` };
    // An address by id cannot name a heading, which a wiki link can.
    const [opening, text] = LABEL_AT_END.exec(content.slice(startOfLine(content, start), start)) ?? [];
    if (heading && opening && text && content[end] === ")") {
      const from = start - opening.length;
      change = { start: from, end: end + 1, text: spellWikiLink(content, from, { name, heading, text }) };
    }
    pins.push({ target: { start, end }, change });
  }
  return pins;
}
