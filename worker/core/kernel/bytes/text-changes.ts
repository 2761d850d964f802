import { type Change, commonHead, commonTail, diffLines } from "../../../contract/diff.ts";
import { diffTokens } from "../../../contract/diff-tokens.ts";
import { splitIntoChunks } from "./chunking.ts";

/** A changed stretch of this length is searched for parts that have stayed. It may be one long line, as an envelope is. */
const LONG_STRETCH = 4000;
/** With more, comparing chunks alone is much the quicker. */
const MAX_LINES = 50_000;

/**
 * Changes that are short to send and quick to find. Nobody reads them, so they pay no heed to words: comparing those of two
 * unrelated texts would hold a server up for seconds.
 */
export function changesBetween(before: string, after: string): Change[] {
  const hasManyLines = [before, after].some((text) => text.split("\n", MAX_LINES).length === MAX_LINES);
  const coarse = hasManyLines ? [{ start: 0, end: before.length, text: after }] : diffLines(before, after);
  return coarse.map((change) => trimmed(before, change)).flatMap((change) => splitByChunk(before, change));
}

function trimmed(before: string, { start, end, text }: Change): Change {
  const old = before.slice(start, end);
  const head = commonHead(old, text);
  const tail = commonTail(old, text, head);
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}

function splitByChunk(before: string, change: Change): Change[] {
  if (Math.min(change.end - change.start, change.text.length) < LONG_STRETCH) return [change];
  const chunksOf = (text: string) => splitIntoChunks(text).map((chunk) => chunk.text);
  const oldChunks = chunksOf(before.slice(change.start, change.end));
  const newChunks = chunksOf(change.text);
  const offsets = [change.start];
  for (const chunk of oldChunks) offsets.push((offsets.at(-1) ?? 0) + chunk.length);
  return diffTokens(oldChunks, newChunks).map(({ start, end, newStart, newEnd }) =>
    trimmed(before, {
      start: offsets[start] ?? change.end,
      end: offsets[end] ?? change.end,
      text: newChunks.slice(newStart, newEnd).join(""),
    }),
  );
}
