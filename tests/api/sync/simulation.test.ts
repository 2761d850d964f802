import { expect, test } from "vitest";
import { seedsToRun } from "../support/random.ts";
import { simulate } from "./simulation.ts";

const { seeds, trace } = seedsToRun(200);

test.each(seeds)("replicas end equal, and no word is lost or leaked: seed %i", async (seed) => {
  expect(await simulate(seed, trace)).toEqual({ lostWords: [], leaks: [], cycles: [], bugs: [] });
});
