import { expect, test } from "vitest";
import { seedsToRun } from "../support/random.ts";
import { simulate } from "./simulation.ts";

/** Each meets a race that the first few hundred do not. */
const RARE_SEEDS = [317, 320, 527, 622, 800, 1338, 1545, 1980, 2100, 2305, 2565, 3760, 7961, 8300, 9479];
const { seeds, trace } = seedsToRun(200, RARE_SEEDS);

test.each(seeds)("replicas end equal, and no word is lost or leaked: seed %i", async (seed) => {
  expect(await simulate(seed, trace)).toEqual({ lostWords: [], leaks: [], cycles: [], bugs: [] });
});
