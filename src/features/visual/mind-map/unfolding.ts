import type { Topic } from "./outline.ts";

/** How many children each topic shows, by its path from the root, such as `.0.2`. A topic that is not here is folded. */
export type Unfolding = ReadonlyMap<string, number>;

/** A topic with more children than this shows them in steps. */
export const STEP = 50;
const MAX_DEPTH = 8;

export const pathOf = (parent: string, index: number) => `${parent}.${index}`;

/** Opens whole levels, for as long as they hold no more than `budget` topics. The first is always open. */
export function firstUnfolding(root: Topic, budget: number): Unfolding {
  const shown = new Map<string, number>();
  const step = Math.min(STEP, budget);
  let level = [{ path: "", topic: root }];
  let count = 0;
  for (let depth = 0; depth < MAX_DEPTH && level.length > 0; depth++) {
    const next = level.flatMap(({ path, topic }) =>
      topic.children.slice(0, step).map((child, index) => ({ path: pathOf(path, index), topic: child })),
    );
    count += next.length;
    if (count > budget) break;
    for (const { path } of level) shown.set(path, step);
    level = next;
  }
  return shown;
}
