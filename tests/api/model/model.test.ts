import { expect, test } from "vitest";
import { seedsToRun, withSeed } from "../support/random.ts";
import { live } from "./model.ts";

/** Each meets a case that the first few hundred do not. */
const RARE_SEEDS = [286, 483, 700, 746, 825, 1592, 2871, 4045];
const { seeds, trace } = seedsToRun(200, RARE_SEEDS);

test.each(seeds)("a library stays whole through random acts and their undoing: seed %i", async (seed) => {
  expect(await withSeed(seed, (dice) => live(dice, trace))).toBeGreaterThan(0);
});
