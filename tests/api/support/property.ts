import fc from "fast-check";

/** Checks a property on the same inputs in every run. A server, on which each run makes a directory, gets the first few. */
export const forAll = (arbitraries, check, numRuns = 60) =>
  fc.assert(
    fc.asyncProperty(...arbitraries, async (...values) => void (await check(...values))),
    { seed: 20260304, numRuns: process.env.TEST_HOST === "server" ? Math.min(numRuns, 5) : numRuns },
  );

/** Text made of the given pieces. */
export const textOf = (pieces, constraints) => fc.string({ unit: fc.constantFrom(...pieces), ...constraints });
