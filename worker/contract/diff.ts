import { diffTokens, type Hunk } from "./diff-tokens.ts";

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
  const changes = diffMiddle(before, after, { head, tail }, LINE, compareLines);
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
  return diffMiddle(before, after, { head, tail }, WORD, compareWords).map(({ start, end, text }) => ({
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
function diffMiddle(
  before: string,
  after: string,
  common: { head: number; tail: number },
  token: RegExp,
  compare: (oldTokens: string[], newTokens: string[]) => Hunk[],
): Change[] {
  const oldTokens = before.slice(common.head, before.length - common.tail).match(token) ?? [];
  const newTokens = after.slice(common.head, after.length - common.tail).match(token) ?? [];
  let index = 0;
  let offset = common.head;
  function advanceTo(target: number): number {
    for (; index < target; index++) offset += oldTokens[index]?.length ?? 0;
    return offset;
  }
  return compare(oldTokens, newTokens).map((hunk) => ({
    start: advanceTo(hunk.start),
    end: advanceTo(hunk.end),
    text: newTokens.slice(hunk.newStart, hunk.newEnd).join(""),
  }));
}

/** In a list, the shortest difference would keep the bullets and pair each item with another's words. */
function compareWords(oldWords: string[], newWords: string[]): Hunk[] {
  const hasSeveralLines = oldWords.indexOf("\n") !== oldWords.lastIndexOf("\n");
  return diffTokens(oldWords, newWords, { anchorsFirst: hasSeveralLines });
}

/** Only written lines are matched. For the sake of a blank one, words that have stayed could count as removed and added again. */
function compareLines(oldLines: string[], newLines: string[]): Hunk[] {
  const oldPlaces = placesOfWritten(oldLines);
  const newPlaces = placesOfWritten(newLines);
  const changed = diffTokens(oldLines.filter(isWritten), newLines.filter(isWritten));
  const hunks: Hunk[] = [];
  let start = 0;
  let newStart = 0;
  /** What lies between the last line that stayed and the one at these places. */
  function addGap(at: number, newAt: number): void {
    const gap = { start, end: at, newStart, newEnd: newAt };
    const hasBoth = () => gap.start < gap.end && gap.newStart < gap.newEnd;
    while (hasBoth() && oldLines[gap.start] === newLines[gap.newStart]) {
      gap.start += 1;
      gap.newStart += 1;
    }
    while (hasBoth() && oldLines[gap.end - 1] === newLines[gap.newEnd - 1]) {
      gap.end -= 1;
      gap.newEnd -= 1;
    }
    if (gap.start < gap.end || gap.newStart < gap.newEnd) hunks.push(gap);
    start = at + 1;
    newStart = newAt + 1;
  }
  let index = 0;
  let newIndex = 0;
  for (const hunk of [...changed, { start: oldPlaces.length, end: 0, newEnd: 0 }]) {
    for (; index < hunk.start; index++, newIndex++) addGap(oldPlaces[index] ?? 0, newPlaces[newIndex] ?? 0);
    index = hunk.end;
    newIndex = hunk.newEnd;
  }
  addGap(oldLines.length, newLines.length);
  return hunks;
}

const isWritten = (line = "") => /\S/.test(line);
const placesOfWritten = (lines: string[]) => [...lines.keys()].filter((at) => isWritten(lines[at]));
