import { diffTokens } from "./diff-tokens.ts";

/** Puts `text` in place of the old text from `start` to `end`. In a list, changes are in order and do not overlap. */
export interface Change {
  start: number;
  end: number;
  text: string;
}

const LINE = /[^\n]*\n|[^\n]+/g;
/** Scripts without spaces are split at every character. */
const WORD = /[^\S\n]+|[[\p{L}\p{N}\p{M}]--[\u0e00-\u0eff\u2e80-\u9fff]]+|./gsv;
/** Tests one UTF-16 unit, so half of a pair counts. */
const PART_OF_WORD = /[[\p{L}\p{N}\p{M}\p{Cs}]--[\u0e00-\u0eff\u2e80-\u9fff]]/v;
/** So many common characters at the end are compared too. Cut off, a line's end would be taken for that of a line added below it. */
const WORD_CONTEXT = 200;

export const linesOf = (text: string): string[] => text.match(LINE) ?? [];
export const startsLine = (text: string, at: number) => at === 0 || text[at - 1] === "\n";
export const startOfLine = (text: string, at: number) => (at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1);
/** The place after the line break. */
export const endOfLine = (text: string, at: number) => text.indexOf("\n", at) + 1 || text.length;

/** By line, and within the changed lines by word. */
export const diffText = (before: string, after: string): Change[] =>
  diffLines(before, after).flatMap((change) => splitByWord(before, change));

/** Each change replaces whole lines. */
export function diffLines(before: string, after: string): Change[] {
  const head = startOfLine(before, commonHead(before, after));
  let tail = commonTail(before, after, head);
  if (!startsLine(before, before.length - tail) || !startsLine(after, after.length - tail)) {
    tail = before.length - endOfLine(before, before.length - tail);
  }
  const changes = diffMiddle(before, after, { head, tail }, LINE);
  const last = changes.pop();
  return last ? [...changes, slideDown(before, after, last)] : [];
}

/**
 * Lines that repeat those after them could have been added or removed at several places. The lowest is right for notes, where a line
 * belongs to the heading above it. Only the last change can lie too high, since the common tail was cut off first.
 */
function slideDown(before: string, after: string, { start, end, text }: Change): Change {
  const newStart = after.length - (before.length - end) - text.length;
  const equal = Math.min(commonHead(before.slice(start), after.slice(newStart)), before.length - end);
  const shift = startOfLine(before, start + equal) - start;
  return {
    start: start + shift,
    end: end + shift,
    text: after.slice(newStart + shift, newStart + shift + text.length),
  };
}

/** The same change of `base`, as the changes of single words. */
export function splitByWord(base: string, change: Change): Change[] {
  const before = base.slice(change.start, change.end);
  const after = change.text;
  if (!before || !after) return [change];
  let head = commonHead(before, after);
  while (PART_OF_WORD.test(before.charAt(head - 1))) head -= 1;
  let tail = Math.max(0, commonTail(before, after, head) - WORD_CONTEXT);
  while (PART_OF_WORD.test(before.charAt(before.length - tail))) tail -= 1;
  return diffMiddle(before, after, { head, tail }, WORD).map(({ start, end, text }) => ({
    start: change.start + start,
    end: change.start + end,
    text,
  }));
}

/** With `from` and `to`, gives what becomes of that part of the text, in which all the changes must lie. */
export function applyChanges(before: string, changes: Change[], from = 0, to = before.length): string {
  const pieces: string[] = [];
  let copied = from;
  for (const { start, end, text } of changes) {
    pieces.push(before.slice(copied, start), text);
    copied = end;
  }
  pieces.push(before.slice(copied, to));
  return pieces.join("");
}

/** Where a part of the old text stands after the changes, unless one of them reaches into it. */
export function followRange(changes: Change[], start: number, end: number): { start: number; end: number } | undefined {
  let shift = 0;
  for (const change of changes) {
    if (change.end <= start) shift += change.text.length - (change.end - change.start);
    else if (change.start < end) return undefined;
    else break;
  }
  return { start: start + shift, end: end + shift };
}

export function commonHead(one: string, other: string): number {
  const most = Math.min(one.length, other.length);
  let length = 0;
  while (length < most && one.charCodeAt(length) === other.charCodeAt(length)) length += 1;
  return length;
}

export function commonTail(one: string, other: string, head: number): number {
  const most = Math.min(one.length, other.length) - head;
  let length = 0;
  while (length < most && one.charCodeAt(one.length - 1 - length) === other.charCodeAt(other.length - 1 - length)) {
    length += 1;
  }
  return length;
}

/** Compares what lies between the common `head` and `tail`, split into tokens by a pattern. */
function diffMiddle(before: string, after: string, common: { head: number; tail: number }, token: RegExp): Change[] {
  const oldTokens = before.slice(common.head, before.length - common.tail).match(token) ?? [];
  const newTokens = after.slice(common.head, after.length - common.tail).match(token) ?? [];
  let index = 0;
  let offset = common.head;
  function advanceTo(target: number): number {
    for (; index < target; index++) offset += oldTokens[index]?.length ?? 0;
    return offset;
  }
  return diffTokens(oldTokens, newTokens).map((hunk) => ({
    start: advanceTo(hunk.start),
    end: advanceTo(hunk.end),
    text: newTokens.slice(hunk.newStart, hunk.newEnd).join(""),
  }));
}
