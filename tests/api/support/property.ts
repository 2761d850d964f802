import fc from "fast-check";

const { TEST_HOST, FUZZ = 1, SEED = 20260304 } = process.env;

/**
 * Checks a property on the same inputs in every run. A server, on which each run makes a directory, gets the first few.
 * `FUZZ=100` tries a hundred times as many, and `SEED` others.
 */
export const forAll = (arbitraries, check, numRuns = 60) =>
  fc.assert(
    fc.asyncProperty(...arbitraries, async (...values) => void (await check(...values))),
    { seed: Number(SEED), numRuns: TEST_HOST === "server" ? Math.min(numRuns, 5) : numRuns * Number(FUZZ) },
  );

/** Text made of the given pieces. */
export const textOf = (pieces, constraints) => fc.string({ unit: fc.constantFrom(...pieces), ...constraints });
