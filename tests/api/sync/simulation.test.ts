import { expect, test } from "vitest";
import { simulate } from "./simulation.ts";

/** `SEEDS=1-10000` runs others. One alone is traced. */
const [first, last = first] = (process.env.SEEDS ?? "1-200").split("-").map(Number);
const trace = first === last ? (...parts) => console.info(JSON.stringify(parts)) : undefined;
const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);
/** Each meets a race that the first few hundred do not. */
const RARE_SEEDS = [317, 320, 527, 622, 800, 1338, 1545, 1980, 2100, 2305, 2565, 3760, 7961, 8300, 9479];

test.each(process.env.SEEDS ? seeds : [...seeds, ...RARE_SEEDS])(
  "replicas end equal, and no word is lost: seed %i",
  async (seed) => {
    expect(await simulate(seed, trace)).toEqual({ lostWords: [], cycles: [], bugs: [] });
  },
);
