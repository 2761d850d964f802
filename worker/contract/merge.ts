import { diff3Merge, diffComm } from "node-diff3";

/** Diffing costs a step for each pair of equal pieces. Past this, a region counts as one overlap. */
const MAX_DIFF_WORK = 4_000_000;

const lines = (text: string) => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
/** Scripts without spaces are split at every character. */
const words = (text: string) => text.match(/\s+|[[\p{L}\p{N}\p{M}]--[\u0e00-\u0eff\u2e80-\u9fff]]+|./gsv) ?? [];

export interface Merge {
  text: string;
  /** Both sides changed the same words, so both versions of those lines are in the text. */
  overlapped: boolean;
  /** Those lines, each with its line end. In the text, theirs come first. */
  overlaps: { mine: string; theirs: string }[];
}

/**
 * Joins two edits of `base`, by line and then by word. Nothing that either side wrote is dropped. Lines that both added at one place
 * are no overlap, unless the base `isGuessed`.
 */
export function mergeText(base: string, mine: string, theirs: string, isGuessed = false): Merge {
  const overlaps: Merge["overlaps"] = [];
  const merge = (text: string) => ({ text, overlapped: overlaps.length > 0, overlaps });
  if (mine === base || mine === theirs) return merge(theirs);
  if (theirs === base) return merge(mine);
  // With every line ended, adding a line does not count as changing the last one. An empty text has no line to match a blank one.
  const parts = regions(base ? lines(`${base}\n`) : [], lines(`${mine}\n`), lines(`${theirs}\n`));
  const pieces = parts.map((region) => {
    if (typeof region === "string") return region;
    const byWord = regions(words(region.base), words(region.mine), words(region.theirs));
    if (region.base && byWord.every((piece) => typeof piece === "string")) return byWord.join("");
    if (region.base || isGuessed) overlaps.push({ mine: region.mine, theirs: region.theirs });
    return region.theirs + region.mine;
  });
  return merge(pieces.join("").replace(/\n$/, ""));
}

/** A guess at the base of two texts, with which merging them keeps every line of both. */
export function commonLines(one: string, other: string): string {
  const written = (text: string) => lines(`${text}\n`).filter((line) => line.trim());
  const a = written(one);
  const b = written(other);
  const shared = matchingPairs(a, b) > MAX_DIFF_WORK ? [] : diffComm(a, b).flatMap(({ common }) => common ?? []);
  return shared.join("").replace(/\n$/, "");
}

type Region = string | { base: string; mine: string; theirs: string };

function regions(base: string[], mine: string[], theirs: string[]): Region[] {
  const shortest = Math.min(base.length, mine.length, theirs.length);
  const agreeAt = (index: number) => base.at(index) === mine.at(index) && base.at(index) === theirs.at(index);
  let head = 0;
  while (head < shortest && agreeAt(head)) head++;
  let tail = 0;
  while (head + tail < shortest && agreeAt(-1 - tail)) tail++;
  const middle = (pieces: string[]) => pieces.slice(head, pieces.length - tail);
  const o = middle(base);
  const a = middle(mine);
  const b = middle(theirs);

  const merged =
    Math.max(matchingPairs(o, a), matchingPairs(o, b)) > MAX_DIFF_WORK
      ? [{ ok: undefined, conflict: { o, a, b } }]
      : diff3Merge(a, o, b);
  return [
    base.slice(0, head).join(""),
    ...merged.map(({ ok, conflict }) =>
      conflict
        ? { base: conflict.o.join(""), mine: conflict.a.join(""), theirs: conflict.b.join("") }
        : (ok ?? []).join(""),
    ),
    base.slice(base.length - tail).join(""),
  ];
}

function matchingPairs(left: string[], right: string[]): number {
  const counts = new Map<string, number>();
  for (const piece of left) counts.set(piece, (counts.get(piece) ?? 0) + 1);
  return right.reduce((pairs, piece) => pairs + (counts.get(piece) ?? 0), 0);
}
