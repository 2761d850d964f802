import { MAX_TAG_LENGTH } from "../limits.ts";

/** Where a `#tag` starts and ends in ordinary text. The rules are listed in docs/users/markdown.md. */

const ENTITY = /&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|[A-Za-z][A-Za-z\d]{1,31});/y;
const EMOJI = /\p{RGI_Emoji}/vy;
const MAY_OPEN_EMOJI = /\p{Emoji}\P{ASCII}|[\p{Emoji}--\p{ASCII}]/vy;
/** Most tags are of these alone, which need no further look. A digit may begin an emoji. */
const ASCII_WORD = /\w+(?!\P{ASCII})/uy;
const WORD = /\p{XID_Continue}/u;
const MARK = /\p{M}/u;
const IGNORABLE = /\p{Default_Ignorable_Code_Point}/u;

/** Listing every ancestor of a path costs the square of its depth. */
const MAX_ANCESTORS = 32;

interface TagMatch {
  tag: string;
  /** The index just past the tag's source text. */
  end: number;
}

/** Reads the tag whose `#` stands at `start`, if one does. */
export function readTag(text: string, start: number): TagMatch | undefined {
  if (text[start] !== "#" || emojiAt(text, start)) return undefined;
  const segments: string[] = [];
  let end = start;
  do {
    const segment = readSegment(text, end + 1);
    if (!segment.tag) break;
    segments.push(segment.tag);
    end = segment.end;
  } while (text[end] === "/");
  const tag = segments.join("/");
  return tag && tag.length <= MAX_TAG_LENGTH ? { tag, end } : undefined;
}

/** `a/b/c` gives `a`, `a/b`, `a/b/c`. */
export function withAncestors(tag: string): string[] {
  if (!tag.includes("/")) return [tag];
  const parents = tag.split("/").slice(0, -1).slice(0, MAX_ANCESTORS);
  return [...parents.map((_, depth) => parents.slice(0, depth + 1).join("/")), tag];
}

/** Whether `tag` is `root` or lies below it. */
export const isWithin = (tag: string, root: string) => tag === root || tag.startsWith(`${root}/`);

/** Memos keys a tag's style by a regular expression, in which `+` has to be escaped. */
export const tagKey = (tag: string) => tag.replaceAll("+", "\\+");

export const isTagName = (name: string) => readTag(`#${name}`, 0)?.tag === name;

export const entityAt = (text: string, index: number) => matchAt(ENTITY, text, index);

function readSegment(text: string, start: number): TagMatch {
  let tag = "";
  let end = start;
  let afterWord = false;
  while (end < text.length && tag.length <= MAX_TAG_LENGTH) {
    const word = matchAt(ASCII_WORD, text, end);
    if (word) {
      tag += word;
      end += word.length;
      afterWord = true;
      continue;
    }
    const emoji = emojiAt(text, end);
    const piece = emoji ?? characterAt(text, end);
    if (emoji || "-+".includes(piece) || (piece === "&" && !entityAt(text, end))) {
      tag += piece;
      afterWord = false;
    } else if (IGNORABLE.test(piece) || (!tag && WORD.test(piece) && MARK.test(piece))) {
      // Part of the source text, but not of the name.
    } else if (WORD.test(piece) || (afterWord && isInnerApostrophe(text, end))) {
      tag += piece;
      afterWord = true;
    } else {
      break;
    }
    end += piece.length;
  }
  return { tag, end };
}

function isInnerApostrophe(text: string, index: number): boolean {
  const next = characterAt(text, index + 1);
  return "'’".includes(text.charAt(index)) && WORD.test(next) && !MARK.test(next) && !IGNORABLE.test(next);
}

/** The full emoji pattern is slow to compile and to run, so a cheap one goes first. */
function emojiAt(text: string, index: number): string | undefined {
  return matchAt(MAY_OPEN_EMOJI, text, index) && matchAt(EMOJI, text, index);
}

function characterAt(text: string, index: number): string {
  const codePoint = text.codePointAt(index);
  return codePoint === undefined ? "" : String.fromCodePoint(codePoint);
}

function matchAt(pattern: RegExp, text: string, index: number): string | undefined {
  pattern.lastIndex = index;
  return pattern.exec(text)?.[0];
}
