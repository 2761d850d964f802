import { linkKey, readWikiLink } from "../../../../worker/contract/markdown/wiki-links.ts";
import type { Point } from "../canvas/camera.ts";

/** A relation map's text has a line for each box: `- [[memos/ID]] 120, -40`. Other lines are never touched. */

export interface BoxLine {
  /** Equal for all spellings of one target. */
  key: string;
  /** The link as it is written, and what it shows. */
  link: string;
  text: string;
  at?: Point;
}

const BULLET = /^ {0,3}[-*+][ \t]+/;
const POSITION = /^\s*(?:(-?\d+(?:\.\d+)?)\s*,\s*(-?\d+(?:\.\d+)?)\s*)?$/;
const FENCE = /^ {0,3}(`{3,}(?!.*`)|~{3,})/;
const MAX_COORDINATE = 1_000_000;

const whole = (value: number) => Math.round(Math.max(-MAX_COORDINATE, Math.min(value, MAX_COORDINATE))) || 0;

export const standsAt = ({ at }: BoxLine, { x, y }: Point) => at?.x === whole(x) && at.y === whole(y);

function readBox(source: string): BoxLine | undefined {
  const bullet = BULLET.exec(source)?.[0] ?? "";
  const token = bullet ? readWikiLink(source.slice(bullet.length)) : undefined;
  if (!token?.target) return undefined;
  const position = POSITION.exec(source.slice(bullet.length + token.raw.length));
  if (!position) return undefined;
  const at = position[1] ? { x: whole(Number(position[1])), y: whole(Number(position[2])) } : undefined;
  return { key: linkKey(token.target), link: token.raw, text: token.text, at };
}

/** Each with its line break. */
function linesOf(content: string): { source: string; box?: BoxLine; openFence?: string }[] {
  let openFence: string | undefined;
  return content.split(/(?<=\n)/).map((source) => {
    const fence = FENCE.exec(source)?.[1];
    if (!openFence) openFence = fence;
    else if (fence?.startsWith(openFence)) openFence = undefined;
    return { source, box: openFence ? undefined : readBox(source), openFence };
  });
}

const joined = (lines: { source: string }[]) => lines.map(({ source }) => source).join("");
const written = (link: string, at?: Point) => (at ? `${link} ${whole(at.x)}, ${whole(at.y)}` : link);

/** A merge can leave a box on several lines, and the last of them counts. */
export function readMap(content: string): { boxes: BoxLine[]; rest: string } {
  const lines = linesOf(content);
  const boxes = new Map<string, BoxLine>();
  for (const { box } of lines) {
    if (!box) continue;
    boxes.delete(box.key);
    boxes.set(box.key, box);
  }
  return { boxes: [...boxes.values()], rest: joined(lines.filter(({ box }) => !box)) };
}

/** Adds a box after the others, unless the map has it. */
export function withBox(content: string, { key, link, at }: Omit<BoxLine, "text">): string {
  const lines = linesOf(content);
  if (lines.some(({ box }) => box?.key === key)) return content;
  const lineBreak = content.includes("\r\n") ? "\r\n" : "\n";
  const line = `- ${written(link, at)}${lineBreak}`;
  const last = lines.findLastIndex(({ box }) => box);
  const ended = (text: string) => (text && !text.endsWith("\n") ? text + lineBreak : text);
  if (last >= 0) return ended(joined(lines.slice(0, last + 1))) + line + joined(lines.slice(last + 1));
  // After a fence that is never closed, the line would be code.
  return lines.at(-1)?.openFence ? line + lineBreak + content : ended(content) + line;
}

/** Rewrites the line that counts. A box that has been removed meanwhile stays removed. */
export function withBoxMoved(content: string, { key, link, at }: Omit<BoxLine, "text">): string {
  const lines = linesOf(content);
  const line = lines.findLast(({ box }) => box?.key === key);
  if (line) line.source = `${BULLET.exec(line.source)?.[0]}${written(link, at)}${/\r?\n$/.exec(line.source) ?? ""}`;
  return joined(lines);
}

export const withoutBoxes = (content: string, keys: string[]) =>
  joined(linesOf(content).filter(({ box }) => !box || !keys.includes(box.key)));
