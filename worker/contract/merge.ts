import {
  applyChanges,
  type Change,
  diffLines,
  endOfLine,
  linesOf,
  splitByWord,
  startOfLine,
  startsLine,
} from "./diff.ts";

/** Lines that both sides changed, each with its line end. In the merged text, theirs come first. */
export interface Overlap {
  mine: string;
  theirs: string;
  /** Where the two begin in the merged text. */
  at: number;
  /** In a drawing, the id of the element whose text that is. */
  element?: string;
}

export interface Merge {
  text: string;
  /** Both sides changed the same words, so both versions of those lines are in the text. */
  overlapped: boolean;
  overlaps: Overlap[];
}

interface Edit extends Change {
  side: "mine" | "theirs";
}

/** Whole lines of the base, and all edits of them. It has no lines where the edits only add some. */
interface Passage {
  start: number;
  end: number;
  edits: Edit[];
}

/**
 * Joins two edits of `base`, by line and then by word. Nothing that either side wrote is dropped. Lines that both added at one place
 * are no overlap, unless the base `isGuessed`.
 */
export function mergeText(base: string, mine: string, theirs: string, isGuessed = false): Merge {
  if (mine === base || mine === theirs) return { text: theirs, overlapped: false, overlaps: [] };
  if (theirs === base) return { text: mine, overlapped: false, overlaps: [] };
  // With every line ended, adding a line does not count as changing the last one. An empty text has no line to match a blank one.
  const lines = base && `${base}\n`;
  const overlaps: Overlap[] = [];
  let text = "";
  let copied = 0;
  for (const passage of passagesOf(lines, editsOf(lines, `${mine}\n`, `${theirs}\n`))) {
    text += lines.slice(copied, passage.start);
    copied = passage.end;
    const joined = joinEdits(lines, passage);
    if (joined !== undefined) {
      text += joined;
      continue;
    }
    const own = versionOf(lines, passage, "mine");
    const other = versionOf(lines, passage, "theirs");
    const isAddition = passage.start === passage.end;
    if (own === other || (isAddition && own.startsWith(other))) text += own;
    else if (isAddition && other.startsWith(own)) text += other;
    else {
      if (!isAddition || isGuessed) overlaps.push({ mine: own, theirs: other, at: text.length });
      text += other + own;
    }
  }
  text += lines.slice(copied);
  return { text: text.slice(0, -1), overlapped: overlaps.length > 0, overlaps };
}

/** A guess at the base of two texts, with which merging them keeps every line of both. */
export function commonLines(one: string, other: string): string {
  const writtenLines = (text: string) =>
    linesOf(`${text}\n`)
      .filter((line) => line.trim())
      .join("");
  const lines = writtenLines(one);
  const removals = diffLines(lines, writtenLines(other)).map((change) => ({ ...change, text: "" }));
  return applyChanges(lines, removals).slice(0, -1);
}

const byPlace = (one: Change, other: Change) => one.start - other.start || one.end - other.end;

/** In order. They are by word where the two sides meet, and by line elsewhere. */
function editsOf(base: string, mine: string, theirs: string): Edit[] {
  const own = diffLines(base, mine);
  const other = diffLines(base, theirs);
  function refined(changes: Change[], others: Change[], side: Edit["side"]): Edit[] {
    let next = 0;
    return changes.flatMap((change) => {
      while ((others[next]?.end ?? Infinity) < change.start) next += 1;
      const isMet = (others[next]?.start ?? Infinity) <= change.end;
      return (isMet ? splitByWord(base, change) : [change]).map((part) => ({ ...part, side }));
    });
  }
  return [...refined(other, own, "theirs"), ...refined(own, other, "mine")].sort(byPlace);
}

function passagesOf(base: string, edits: Edit[]): Passage[] {
  const passages: Passage[] = [];
  let passage: Passage | undefined;
  for (const edit of edits) {
    const endsLine =
      startsLine(base, edit.end) && (edit.text ? edit.text.endsWith("\n") : startsLine(base, edit.start));
    const addsLinesThere = endsLine && edit.end === passage?.start;
    if (!passage || (edit.start >= passage.end && !addsLinesThere)) {
      passage = { start: startOfLine(base, edit.start), end: edit.start, edits: [] };
      passages.push(passage);
    }
    passage.edits.push(edit);
    if (edit.end >= passage.end) passage.end = endsLine ? edit.end : endOfLine(base, edit.end);
  }
  return passages;
}

/** The passage with the edits of both sides, unless two of them touch. An edit that both made counts once. */
function joinEdits(base: string, { start, end, edits }: Passage): string | undefined {
  const distinct: Edit[] = [];
  const reached = { mine: -1, theirs: -1 };
  for (const edit of edits) {
    const previous = distinct.at(-1);
    const isRepeat = previous && byPlace(previous, edit) === 0 && previous.text === edit.text;
    if (!isRepeat) {
      const from = crossesItems(base, start, edit) ? start : edit.start;
      if (reached[edit.side === "mine" ? "theirs" : "mine"] >= from) return undefined;
      distinct.push(edit);
    }
    reached[edit.side] = edit.end;
  }
  return applyChanges(base, distinct, start, end);
}

/**
 * Whether an edit runs on into a line that begins as the passage does, such as the next item of a list. What stands before the
 * edit may then belong to either line, and the other side's tick would land on the wrong task.
 */
function crossesItems(base: string, passageStart: number, { start, end, text }: Change): boolean {
  const likeLine = `\n${base[passageStart]}`;
  return text.includes(likeLine) || base.slice(start, end).includes(likeLine);
}

function versionOf(base: string, { start, end, edits }: Passage, side: Edit["side"]): string {
  const ofSide = edits.filter((edit) => edit.side === side);
  return applyChanges(base, ofSide, start, end);
}
