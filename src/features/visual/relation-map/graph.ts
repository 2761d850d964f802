import type { Attribute } from "../../../../worker/contract/attributes.ts";
import type { Note } from "../../../../worker/contract/notes.ts";
import { MIN_SCALE, type Point } from "../canvas/camera.ts";
import { areaOf, type Curve, curveBetween, loopOn, placed } from "./layout.ts";
import type { BoxLine } from "./lines.ts";

export interface Box extends BoxLine {
  at: Point;
  /** Its line and any others that lead to the same note, as one by title and one by id may. */
  lines: BoxLine[];
  /** Absent if it is not there, or may not be read. */
  note?: Note;
}

export interface Arrow extends Curve {
  from: Box;
  to: Box;
  relation: Attribute;
}

const MAX_ARROWS = 2000;

/** Of the lines whose notes have been looked for. */
export function boxesOf(lines: BoxLine[], notes: ReadonlyMap<string, Note | undefined>): Box[] {
  const byNote = new Map<string, Omit<Box, "at"> & BoxLine>();
  for (const line of lines.filter(({ key }) => notes.has(key))) {
    const note = notes.get(line.key);
    const id = note?.name ?? line.key;
    byNote.set(id, { ...line, note, lines: [...(byNote.get(id)?.lines ?? []), line] });
  }
  const boxes = [...byNote.values()];
  const positions = placed(boxes.map(({ at }) => at));
  return boxes.map((box, index) => ({ ...box, at: positions[index] as Point }));
}

/** The relations that lead from one box's note to another's. */
export function arrowsOf(boxes: Box[]): Arrow[] {
  const byName = new Map(boxes.map((box) => [box.note?.name, box]));
  const pairs = new Map<string, Omit<Arrow, keyof Curve>[]>();
  for (const from of boxes) {
    for (const relation of from.note?.attributes ?? []) {
      const to = relation.type === "RELATION" && byName.get(relation.value);
      const pair = to && [from.key, to.key].sort().join("\n");
      if (to && pair) pairs.set(pair, [...(pairs.get(pair) ?? []), { from, to, relation }]);
    }
  }
  return [...pairs.values()]
    .flatMap((arrows) =>
      arrows.map((arrow, index) => {
        const { from, to } = arrow;
        // A lane is counted from an arrow's left, which is the other side for one that comes back.
        const lane = (index - (arrows.length - 1) / 2) * (from.key < to.key ? 1 : -1);
        return { ...arrow, ...(from === to ? loopOn(from.at, index) : curveBetween(from.at, to.at, lane)) };
      }),
    )
    .slice(0, MAX_ARROWS);
}

export const coveredBy = (boxes: Box[], arrows: Arrow[]) =>
  areaOf(
    boxes.map(({ at }) => at),
    arrows.map(({ middle }) => middle),
  );

/** A map has no start to show, and any part of it may be empty. So it opens whole, however small. */
export const WHOLE = { least: MIN_SCALE };
