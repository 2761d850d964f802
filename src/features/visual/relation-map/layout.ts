import type { Area, Point } from "../canvas/camera.ts";

/** Every box has this size, so arrows are worked out without measuring anything. A position is a top left corner. */
export const BOX = { width: 148, height: 52 };

const CELL = { width: 280, height: 140 };
const COLUMNS = 3;
const GAP = 5;
/** Between two arrows' labels, which are wider than they are high. */
const SPACING = { x: 96, y: 52 };

export const centreOf = ({ x, y }: Point): Point => ({ x: x + BOX.width / 2, y: y + BOX.height / 2 });

export const covers = (box: Point, { x, y }: Point) =>
  x >= box.x && x <= box.x + BOX.width && y >= box.y && y <= box.y + BOX.height;

const isFree = (spot: Point, taken: Point[]) =>
  taken.every(({ x, y }) => Math.abs(x - spot.x) > BOX.width + 60 || Math.abs(y - spot.y) > BOX.height + 60);

/** Gives each box without a position a cell of a grid, by its turn, so that moving one leaves the others. */
export function placed(positions: (Point | undefined)[]): Point[] {
  const taken = positions.filter((at) => !!at);
  return positions.map((at, index) => {
    for (let cell = index; !at; cell++) {
      const spot = { x: (cell % COLUMNS) * CELL.width, y: Math.floor(cell / COLUMNS) * CELL.height };
      if (!isFree(spot, taken)) continue;
      taken.push(spot);
      return spot;
    }
    return at;
  });
}

/** For a new box: the nearest place to `centre` that is free. */
export function freeSpot(centre: Point, taken: Point[]): Point {
  for (let ring = 0; ; ring++) {
    for (let step = 0; step <= ring * 8; step++) {
      const angle = (2 * Math.PI * step) / (ring * 8 || 1);
      const x = centre.x - BOX.width / 2 + (Math.sin(angle) * ring * CELL.width) / 2;
      const spot = {
        x: Math.round(x),
        y: Math.round(centre.y - BOX.height / 2 + Math.cos(angle) * ring * CELL.height),
      };
      if (isFree(spot, taken)) return spot;
    }
  }
}

/** What some boxes and the labels of their arrows cover. */
export function areaOf(boxes: Point[], labels: Point[]): Area {
  const corners = [
    ...boxes.flatMap(({ x, y }) => [
      { x, y },
      { x: x + BOX.width, y: y + BOX.height },
    ]),
    ...labels.flatMap(({ x, y }) => [-1, 1].map((way) => ({ x: x + (way * SPACING.x) / 2, y: y + way * 12 }))),
  ];
  const xs = corners.map(({ x }) => x);
  const ys = corners.map(({ y }) => y);
  const x = Math.min(...xs);
  const y = Math.min(...ys);
  return corners.length > 0
    ? { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y }
    : { x: 0, y: 0, ...BOX };
}

export interface Curve {
  path: string;
  head: string;
  /** Where its label lies. */
  middle: Point;
}

/** From one box to another. Arrows between the same two take lanes, with 0 being the straight one. */
export function curveBetween(from: Point, to: Point, lane: number): Curve {
  const a = centreOf(from);
  const b = centreOf(to);
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
  const across = { x: (a.y - b.y) / length, y: (b.x - a.x) / length };
  const bend = 1.7 * lane * Math.hypot(across.x * SPACING.x, across.y * SPACING.y);
  const control = { x: (a.x + b.x) / 2 + across.x * bend, y: (a.y + b.y) / 2 + across.y * bend };
  const start = onEdge(a, control);
  const end = onEdge(b, control);
  // Between boxes that are close, the point halfway may lie inside one of them.
  const turn = lane === 0 ? { x: (start.x + end.x) / 2, y: (start.y + end.y) / 2 } : control;
  return {
    path: `M${start.x} ${start.y}Q${turn.x} ${turn.y} ${end.x} ${end.y}`,
    head: headAt(end, turn),
    middle: { x: (start.x + 2 * turn.x + end.x) / 4, y: (start.y + 2 * turn.y + end.y) / 4 },
  };
}

/** From a box to itself, above it. Each loop goes around those before it. */
export function loopOn(box: Point, turn: number): Curve {
  const x = centreOf(box).x;
  const y = box.y - GAP;
  const half = Math.min(20 + turn * 16, BOX.width / 2);
  const height = SPACING.y * (turn + 1);
  const reach = half + 50 + turn * 25;
  const top = y - height / 0.75;
  return {
    path: `M${x - half} ${y}C${x - reach} ${top} ${x + reach} ${top} ${x + half} ${y}`,
    head: headAt({ x: x + half, y }, { x: x + reach, y: top }),
    middle: { x, y: y - height },
  };
}

/** From a box to wherever the pointer is. */
export function curveTo(from: Point, end: Point): Curve {
  const start = onEdge(centreOf(from), end);
  return { path: `M${start.x} ${start.y}L${end.x} ${end.y}`, head: headAt(end, start), middle: end };
}

function onEdge(centre: Point, towards: Point): Point {
  const x = towards.x - centre.x;
  const y = towards.y - centre.y;
  const reach = Math.max(Math.abs(x) / (BOX.width / 2 + GAP), Math.abs(y) / (BOX.height / 2 + GAP)) || 1;
  return { x: centre.x + x / reach, y: centre.y + y / reach };
}

function headAt(tip: Point, from: Point): string {
  const angle = Math.atan2(from.y - tip.y, from.x - tip.x);
  const barb = (turn: number) => `${tip.x + 10 * Math.cos(angle + turn)} ${tip.y + 10 * Math.sin(angle + turn)}`;
  return `M${barb(0.45)}L${tip.x} ${tip.y}L${barb(-0.45)}`;
}
