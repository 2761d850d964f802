import { diffLines, followRange, linesOf } from "../../../contract/diff.ts";

/** How far above a passage a line is sought that tells where it stands. */
const LANDMARK_CHARACTERS = 2000;

/**
 * Gives a way to find whole lines of `before` in `after`, if they are still there. A diff cannot tell equal lines apart once
 * sections have been moved, so a passage of such lines must also still stand below the same line that occurs only once.
 */
export function createFollower(before: string, after: string) {
  const edits = diffLines(before, after);
  const countsBefore = countLines(before);
  const countsAfter = countLines(after);
  const isLandmark = (line: string) => countsBefore.get(line) === 1;
  const isNewHeading = (line: string) => !countsBefore.has(line) && /^#+ /.test(line);

  return function follow(start: number, end: number) {
    const place = followRange(edits, start, end);
    if (!place || linesOf(before.slice(start, end)).some(isLandmark)) return place;
    const landmark = linesAbove(before, start).findLast(isLandmark);
    if (landmark === undefined || !countsAfter.has(landmark)) return place;
    const found = linesAbove(after, place.start).findLast((line) => isLandmark(line) || isNewHeading(line));
    return found === landmark ? place : undefined;
  };
}

const linesAbove = (text: string, at: number) => linesOf(text.slice(Math.max(0, at - LANDMARK_CHARACTERS), at));

function countLines(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of linesOf(text)) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}
