import { expect, test } from "vitest";
import { simulate } from "./simulation.ts";

/** `SEEDS=1-10000` runs others. One alone is traced. */
const [first, last = first] = (process.env.SEEDS ?? "1-200").split("-").map(Number);
const trace = first === last ? (...parts) => console.info(JSON.stringify(parts)) : undefined;

test.each(Array.from({ length: last - first + 1 }, (_, index) => first + index))(
  "replicas end equal, and no word is lost: seed %i",
  async (seed) => {
    expect(await simulate(seed, trace)).toEqual({ lostWords: [], cycles: [], bugs: [] });
  },
);
