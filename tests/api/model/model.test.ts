import { expect, test } from "vitest";
import { seedsToRun, withSeed } from "../support/random.ts";
import { live } from "./model.ts";

const { seeds, trace } = seedsToRun(200);

test.each(seeds)("a library stays whole through random acts and their undoing: seed %i", async (seed) => {
  expect(await withSeed(seed, (dice) => live(dice, trace))).toBeGreaterThan(0);
});
