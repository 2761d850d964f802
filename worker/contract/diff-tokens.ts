import { diffArrays } from "diff";

/**
 * Compares two lists of lines or words. Myers' algorithm gives the shortest difference, but its cost grows with the square of
 * the edits, and with their product with the length where tokens repeat. So lists that differ much are first cut into short
 * stretches. The limits count steps and not time, because every device must get the same result.
 */

/** The old tokens from `start` to `end` became the new ones from `newStart` to `newEnd`. */
export interface Hunk {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

/** For the lists as wholes: the most edits, and the most that edits times tokens may come to. */
const MAX_EDITS = 1000;
const MAX_STEPS = 10_000_000;
/** For a stretch or a window. */
const MAX_LOCAL_EDITS = 128;
const WINDOW = 256;
const SEPARATOR = -1;

/** With `anchorsFirst`, tokens that each list has once are kept before all others, even if the difference is then longer. */
export function diffTokens(oldTokens: string[], newTokens: string[], { anchorsFirst = false } = {}): Hunk[] {
  const numbers = new Map<string, number>();
  function numberOf(token: string): number {
    const number = numbers.get(token) ?? numbers.size;
    numbers.set(token, number);
    return number;
  }
  const before = oldTokens.map(numberOf);
  const after = newTokens.map(numberOf);
  const maxEdits = Math.min(MAX_EDITS, MAX_STEPS / (before.length + after.length));
  const shortest = anchorsFirst ? undefined : shortestDiff(before, after, maxEdits);
  return joinTouching(shortest ?? diffBetweenAnchors(before, after));
}

/** Of equally short differences, it prefers one that edits lines in place: in a run of equal lines, the others shift the run. */
function shortestDiff(before: number[], after: number[], maxEdits: number): Hunk[] | undefined {
  const hunks = myers(before, after, maxEdits);
  if (!hunks) return undefined;
  const mayShift = hunks.some((hunk) => growthOf(hunk) > 0) && hunks.some((hunk) => growthOf(hunk) < 0);
  if (!mayShift) return hunks;
  // With a separator after each token, replacing one costs half as much as removing it and adding another elsewhere.
  const separated = (tokens: number[]) => tokens.flatMap((token) => [token, SEPARATOR]);
  const inPlace = myers(separated(before), separated(after), maxEdits)?.map(withoutSeparators);
  return inPlace && removedBy(inPlace) === removedBy(hunks) ? inPlace : hunks;
}

const growthOf = ({ start, end, newStart, newEnd }: Hunk) => newEnd - newStart - (end - start);
const removedBy = (hunks: Hunk[]) => hunks.reduce((sum, { start, end }) => sum + end - start, 0);

const withoutSeparators = ({ start, end, newStart, newEnd }: Hunk): Hunk => ({
  start: Math.ceil(start / 2),
  end: Math.ceil(end / 2),
  newStart: Math.ceil(newStart / 2),
  newEnd: Math.ceil(newEnd / 2),
});

/** Nothing if it takes more than `maxEdits`. Tokens that only one side has do not count, since the library sets them aside. */
function myers(before: number[], after: number[], maxEdits: number): Hunk[] | undefined {
  const maxEditLength = maxEdits + countMissing(before, after) + countMissing(after, before);
  const parts = diffArrays(before, after, { maxEditLength });
  if (!parts) return undefined;
  const hunks: Hunk[] = [];
  let start = 0;
  let newStart = 0;
  for (const { added, removed, count } of parts) {
    const end = added ? start : start + count;
    const newEnd = removed ? newStart : newStart + count;
    if (added || removed) hunks.push({ start, end, newStart, newEnd });
    start = end;
    newStart = newEnd;
  }
  return joinTouching(hunks);
}

function countMissing(tokens: number[], others: number[]): number {
  const present = new Set(others);
  return tokens.reduce((count, token) => (present.has(token) ? count : count + 1), 0);
}

function joinTouching(hunks: Hunk[]): Hunk[] {
  const joined: Hunk[] = [];
  for (const hunk of hunks) {
    const last = joined.at(-1);
    if (last?.end === hunk.start) {
      last.end = hunk.end;
      last.newEnd = hunk.newEnd;
    } else if (hunk.end > hunk.start || hunk.newEnd > hunk.newStart) {
      joined.push({ ...hunk });
    }
  }
  return joined;
}

const moved = (hunk: Hunk, by: number, newBy: number): Hunk => ({
  start: hunk.start + by,
  end: hunk.end + by,
  newStart: hunk.newStart + newBy,
  newEnd: hunk.newEnd + newBy,
});

/** A token that each list has once. */
interface Anchor {
  at: number;
  newAt: number;
  previous?: Anchor;
}

function diffBetweenAnchors(before: number[], after: number[]): Hunk[] {
  const hunks: Hunk[] = [];
  let start = 0;
  let newStart = 0;
  for (const { at, newAt } of [...findAnchors(before, after), { at: before.length, newAt: after.length }]) {
    if (at > start || newAt > newStart) {
      const stretch = before.slice(start, at);
      const newStretch = after.slice(newStart, newAt);
      const found = shortestDiff(stretch, newStretch, MAX_LOCAL_EDITS) ?? diffInWindows(stretch, newStretch);
      for (const hunk of found) hunks.push(moved(hunk, start, newStart));
    }
    start = at + 1;
    newStart = newAt + 1;
  }
  return hunks;
}

/** The most anchors that stand in one order in both lists, found by patience sorting. */
function findAnchors(before: number[], after: number[]): Anchor[] {
  const newPlaces = placesOfSingles(after);
  const piles: Anchor[] = [];
  for (const [token, at] of placesOfSingles(before)) {
    const newAt = newPlaces.get(token);
    if (at === undefined || newAt === undefined) continue;
    let low = 0;
    let high = piles.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((piles[middle]?.newAt ?? 0) < newAt) low = middle + 1;
      else high = middle;
    }
    piles[low] = { at, newAt, previous: piles[low - 1] };
  }
  const anchors: Anchor[] = [];
  for (let anchor = piles.at(-1); anchor; anchor = anchor.previous) anchors.push(anchor);
  return anchors.reverse();
}

/** A token that repeats has no place. */
function placesOfSingles(tokens: number[]): Map<number, number | undefined> {
  const places = new Map<number, number | undefined>();
  for (const [at, token] of tokens.entries()) places.set(token, places.has(token) ? undefined : at);
  return places;
}

/** For many edits among tokens that all repeat. */
function diffInWindows(before: number[], after: number[]): Hunk[] {
  const hunks: Hunk[] = [];
  let start = 0;
  let newStart = 0;
  let leap = WINDOW;
  while (start < before.length || newStart < after.length) {
    if (before[start] === after[newStart]) {
      start += 1;
      newStart += 1;
      continue;
    }
    const found = shortestDiff(
      before.slice(start, start + WINDOW),
      after.slice(newStart, newStart + WINDOW),
      MAX_LOCAL_EDITS,
    );
    // The later hunks may only come from cutting the window off.
    const certain = found?.filter(({ end, newEnd }, index) => index === 0 || Math.max(end, newEnd) <= WINDOW / 2);
    const end = Math.min(leap, before.length - start);
    const newEnd = Math.min(leap, after.length - newStart);
    const placed = (certain ?? [{ start: 0, end, newStart: 0, newEnd }]).map((hunk) => moved(hunk, start, newStart));
    for (const hunk of placed) {
      hunks.push(hunk);
      start = hunk.end;
      newStart = hunk.newEnd;
    }
    // Texts that have nothing to do with each other are passed over ever faster.
    leap = found ? WINDOW : leap * 2;
  }
  return hunks;
}
