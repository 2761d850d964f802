import type { Location, Note } from "../../../../worker/contract/notes.ts";

export type Placed = Note & { location: Location };

/** A place that is only a name has zeros for its coordinates. */
export const isPlaced = (note: Note): note is Placed => !!(note.location?.latitude || note.location?.longitude);

/** In pixels: pins that are closer than a finger is wide become one. */
const REACH = 48;

/** Gathers items around the first of each group, which is where its pin stands. So no two pins overlap. */
export function clustersOf<Item>(
  items: Item[],
  pixelOf: (item: Item) => { x: number; y: number },
): [Item, ...Item[]][] {
  const cells = new Map<string, { x: number; y: number; members: [Item, ...Item[]] }>();
  for (const item of items) {
    const { x, y } = pixelOf(item);
    const column = Math.floor(x / REACH);
    const row = Math.floor(y / REACH);
    const near = [0, -1, 1]
      .flatMap((across) => [0, -1, 1].map((down) => cells.get(`${column + across} ${row + down}`)))
      .find((cluster) => cluster && Math.abs(cluster.x - x) < REACH && Math.abs(cluster.y - y) < REACH);
    if (near) near.members.push(item);
    else cells.set(`${column} ${row}`, { x, y, members: [item] });
  }
  return Array.from(cells.values(), ({ members }) => members);
}
