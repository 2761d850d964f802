import { type Change, endOfLine, startOfLine } from "../../../contract/diff.ts";
import { locate } from "../../../contract/markdown/locate.ts";
import { isIdLink, linkKey, noteLinkIn } from "../../../contract/markdown/wiki-links.ts";
import type { NoteType } from "../../../contract/note-types.ts";
import { shortDigest } from "../../kernel/bytes/digest.ts";
import { linkOf, type NewAttribute } from "../../model/attributes/rows.ts";
import { targetsInFilter, targetsInSearch } from "../views/named-notes.ts";
import { findWikiLinks } from "./rewrite.ts";

/** One place where a note or a view refers to a note by name: a link, a relation or a search term. */
export interface Reference {
  link: string;
  /** What it is recognised by in another version, the surest first. */
  clues: string[];
  /** For a link: the edit that gives it another target, and leaves it reading as it did. */
  retarget?(target: string): Change;
  relation?: NewAttribute;
}

interface Linking {
  type: NoteType;
  content: string;
  attributes: NewAttribute[];
}

export function referencesIn({ type, content, attributes }: Linking): Reference[] {
  const inText = type === "SEARCH" ? termsOf(targetsInSearch(content)) : linksIn(content);
  const relations = attributes
    .filter((attribute) => attribute.type === "RELATION")
    .map((relation) => ({ link: linkOf(relation.value), clues: [relation.uid], relation }));
  return [...inText, ...relations].filter(({ link }) => !isIdLink(link));
}

export const referencesInFilter = (filter: string) => termsOf(targetsInFilter(filter));

/** All of a search's terms with one name count as one reference. */
const termsOf = (targets: Map<string, string>): Reference[] =>
  [...targets.keys()].map((link) => ({ link, clues: ["term"] }));

type PlacedReference = Reference & { start: number };

function linksIn(content: string): Reference[] {
  const links = [...wikiLinksIn(content), ...markdownLinksIn(content)];
  return links.sort((one, other) => one.start - other.start);
}

function wikiLinksIn(content: string): PlacedReference[] {
  return findWikiLinks(content, () => true).map(({ start, raw, target, heading, text }) => {
    const end = start + raw.length;
    return {
      start,
      link: linkKey(target),
      clues: cluesAround(content, start, end),
      retarget: (name) => ({ start, end, text: spellWikiLink(content, start, { name, heading, text }) }),
    };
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

function markdownLinksIn(content: string): PlacedReference[] {
  const places = Array.from(content.matchAll(BEFORE_ADDRESS), (match) => match.index + match[0].length);
  const found = locate(content, places, (token) => (token.type === "link" ? token.href : undefined));
  // Several links may share one definition.
  const addresses = new Map(found.map(({ at, text }) => [at, text]));
  const links: PlacedReference[] = [];
  for (const [start, address] of addresses) {
    const { target, heading = "" } = noteLinkIn(address) ?? {};
    if (!target || !content.startsWith(address, start)) continue;
    const end = start + address.length;
    const retarget = (name: string): Change => {
      // An address by id cannot name a heading, which a wiki link can.
      const [opening, text] = LABEL_AT_END.exec(content.slice(startOfLine(content, start), start)) ?? [];
      if (heading && opening && text && content[end] === ")") {
        const from = start - opening.length;
        return { start: from, end: end + 1, text: spellWikiLink(content, from, { name, heading, text }) };
      }
      return { start, end, text: isIdLink(name) ? `#/${name}` : `${name}.md` };
    };
    links.push({ start, link: linkKey(target), clues: cluesAround(content, start, end), retarget });
  }
  return links;
}

/** In characters, on either side of a link. */
const CONTEXT = { wide: 60, close: 8 };

/** The digests are too short to give the text away, because they are stored, and the note may yet be protected. */
function cluesAround(content: string, start: number, end: number): string[] {
  const before = content.slice(Math.max(0, start - CONTEXT.wide), start);
  const after = content.slice(end, end + CONTEXT.wide);
  const lineBefore = before.slice(startOfLine(before, before.length));
  const lineAfter = after.slice(0, endOfLine(after, 0)).trimEnd();
  return [
    shortDigest(before, lineAfter).slice(0, 4),
    shortDigest(lineBefore, lineAfter).slice(0, 4),
    shortDigest(before.slice(-CONTEXT.close)).slice(0, 2),
    shortDigest(after.slice(0, CONTEXT.close)).slice(0, 2),
    "link",
  ];
}
