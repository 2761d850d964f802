import type { Platform } from "../platform/platform.ts";

const TURN_MILLISECONDS = 8;
const FIRST_TURN_OF_REQUEST = 40;

/** For long loops: awaiting the result lets waiting requests in, whenever the loop has had its turn. */
export type Pace = () => Promise<void> | undefined;

export function createPacer({ giveWay }: Pick<Platform, "giveWay">, firstTurn = TURN_MILLISECONDS): Pace {
  let turnEnds = performance.now() + firstTurn;
  return () => {
    if (performance.now() < turnEnds) return undefined;
    return giveWay().then(() => {
      turnEnds = performance.now() + TURN_MILLISECONDS;
    });
  };
}

/** For work that a person waits for. Most of it ends within its first turn, and is so spared the cost of giving way. */
export const createRequestPacer = (platform: Pick<Platform, "giveWay">) => createPacer(platform, FIRST_TURN_OF_REQUEST);

const STRETCH = 2000;

/** Visits a long list without keeping requests waiting. */
export async function forEachPaced<Item>(items: Item[], pace: Pace, visit: (item: Item) => void): Promise<void> {
  for (let start = 0; start < items.length; start += STRETCH) {
    for (const item of items.slice(start, start + STRETCH)) visit(item);
    await pace();
  }
}
