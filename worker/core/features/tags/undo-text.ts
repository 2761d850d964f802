import {
  applyChanges,
  type Change,
  diffText,
  endOfLine,
  followRange,
  linesOf,
  startOfLine,
  startsLine,
} from "../../../contract/diff.ts";
import {
  addTagReversibly,
  changesToRemove,
  changesToRename,
  type Use,
  usesOf,
} from "../../../contract/markdown/edit-tags.ts";

/** Taking back a change of tags in a text that may have been edited since. Those edits stay. */

/** A tag that had the new name before keeps it, and so does one that was written since. */
export function undoRename(current: string, before: string, from: string, to: string): string {
  const changes = changesToRename(before, from, to);
  const after = applyChanges(before, changes);
  if (current === after) return before;
  const oldTexts = new Map(inverted(before, changes).map(({ start, text }) => [start, text]));
  const laterEdits = diffText(after, current);
  const unclaimed = new Map(usesOf(current, to).map((use) => [use.start, use]));
  const undoing: Change[] = [];
  const displaced: Use[] = [];

  function claim(then: Use, now: Use): void {
    unclaimed.delete(now.start);
    const text = oldTexts.get(then.start);
    if (text === undefined) return;
    undoing.push({
      start: now.start,
      end: now.end,
      text: now.tag === then.tag ? text : `#${from}${now.tag.slice(to.length)}`,
    });
  }

  // A diff would take two lines that changed places for two that changed their words.
  const lineShifts = shiftsOfLines(after, current);
  const inChangedLines: Use[] = [];
  let line = 0;
  for (const then of usesOf(after, to)) {
    while ((lineShifts[line]?.end ?? Infinity) <= then.start) line += 1;
    const shift = lineShifts[line]?.shift;
    const now = shift === undefined ? undefined : unclaimed.get(then.start + shift);
    if (now) claim(then, now);
    else inChangedLines.push(then);
  }
  for (const then of inChangedLines) {
    const place = followRange(laterEdits, then.start, then.end);
    const now = place && unclaimed.get(place.start);
    if (now) claim(then, now);
    else displaced.push(then);
  }
  // To a diff, a tag that was moved is one that went and another that came.
  const arrivals = new Map<string, Use[]>();
  for (const use of [...unclaimed.values()].reverse()) {
    const alike = arrivals.get(use.tag) ?? [];
    alike.push(use);
    arrivals.set(use.tag, alike);
  }
  for (const then of displaced) {
    const now = arrivals.get(then.tag)?.pop();
    if (now) claim(then, now);
  }
  return applyChanges(current, undoing.sort(byStart));
}

/** For each line of `before`: where it ends, and how far it has moved if it stands exactly once in both texts. */
function shiftsOfLines(before: string, after: string): { end: number; shift?: number }[] {
  const oldStarts = startsOfLines(before);
  const newStarts = startsOfLines(after);
  let end = 0;
  return linesOf(before).map((line) => {
    const start = end;
    end += line.length;
    const places = newStarts.get(line.trimEnd());
    const isUnique = oldStarts.get(line.trimEnd())?.length === 1 && places?.length === 1;
    return { end, shift: isUnique ? (places[0] ?? start) - start : undefined };
  });
}

function startsOfLines(text: string): Map<string, number[]> {
  const starts = new Map<string, number[]>();
  let start = 0;
  for (const line of linesOf(text)) {
    const places = starts.get(line.trimEnd()) ?? [];
    places.push(start);
    starts.set(line.trimEnd(), places);
    start += line.length;
  }
  return starts;
}

/** A tag whose place is gone comes back at the end of the text. */
export function undoRemoval(current: string, before: string, tag: string, keepWords: boolean): string {
  const changes = changesToRemove(before, tag, keepWords);
  const after = applyChanges(before, changes);
  if (current === after) return before;
  const laterEdits = diffText(after, current);
  const undoing: Change[] = [];
  for (const { start, end, text } of inverted(before, changes)) {
    const place = followRange(laterEdits, start, end);
    if (!place) continue;
    if (start < end) {
      undoing.push({ ...place, text });
    } else {
      const at = placeForTags(current, place.start, text, startsLine(after, start));
      undoing.push({ start: at, end: at, text: isGlued(current, at, text) ? `${text} ` : text });
    }
  }
  const restored = applyChanges(current, undoing.sort(byStart));
  const lost = new Set(usesOf(before, tag).map((use) => use.tag));
  for (const use of usesOf(restored, tag)) lost.delete(use.tag);
  return [...lost].reduce((text, name) => addTagReversibly(text, name), restored);
}

/** Tags that ended a line, or were one, must not cut into the words that were added there. */
function placeForTags(current: string, at: number, tags: string, beganLine: boolean): number {
  if (beganLine) return startOfLine(current, at);
  if (!/^\s/.test(tags)) return at;
  const end = endOfLine(current, at);
  return end - (/\r?\n$/.exec(current.slice(Math.max(at, end - 2), end))?.[0].length ?? 0);
}

const isGlued = (current: string, at: number, tags: string) => /\S$/.test(tags) && /[^\s#]/.test(current.charAt(at));

/** The changes that lead from the changed text back to `before`. */
function inverted(before: string, changes: Change[]): Change[] {
  let shift = 0;
  return changes.map(({ start, end, text }) => {
    const inverse = { start: start + shift, end: start + shift + text.length, text: before.slice(start, end) };
    shift += text.length - (end - start);
    return inverse;
  });
}

const byStart = (a: Change, b: Change) => a.start - b.start || a.end - b.end;

/** For `editAhead`. */
export const TAG_UNDOING = { undoRemoval, undoRename };
