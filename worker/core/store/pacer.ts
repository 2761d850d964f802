import type { Platform } from "../platform.ts";

const TURN_MILLISECONDS = 8;

/** For long loops: awaiting the result lets waiting requests in, whenever the loop has had its turn. */
export type Pace = () => Promise<void> | undefined;

export function createPacer({ giveWay }: Pick<Platform, "giveWay">): Pace {
  let turnEnds = performance.now() + TURN_MILLISECONDS;
  return () => {
    if (performance.now() < turnEnds) return undefined;
    return giveWay().then(() => {
      turnEnds = performance.now() + TURN_MILLISECONDS;
    });
  };
}

const STRETCH = 2000;

/** Visits a long list without keeping requests waiting. */
export async function forEachPaced<Item>(items: Item[], pace: Pace, visit: (item: Item) => void): Promise<void> {
  for (let start = 0; start < items.length; start += STRETCH) {
    for (const item of items.slice(start, start + STRETCH)) visit(item);
    await pace();
  }
}
