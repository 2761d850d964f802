/** Mulberry32. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** Runs `work` with dice, ids and slices of work that all come from the seed, so that a failure can be run again. */
export async function withSeed(seed, work) {
  const randomOf = (seed) => seededRandom(Math.imul(seed, 0x9e3779b1));
  const random = randomOf(seed);
  const bytes = randomOf(-seed);
  const fill = (array) => {
    for (const index of array.keys()) array[index] = bytes() * 2 ** 32;
    return array;
  };
  Object.assign(crypto, { getRandomValues: fill, randomUUID: () => `u${fill(new Uint32Array(3)).join("-")}` });
  // Or a busy machine would cut work into other slices.
  performance.now = () => 0;
  const pick = (items) => items[Math.floor(random() * items.length)];
  try {
    return await work({
      random,
      pick,
      chance: (share) => random() < share,
      /** Picks among pairs of a weight and a choice. */
      weighted: (choices) => pick(choices.flatMap(([weight, choice]) => Array(weight).fill(choice))),
    });
  } finally {
    delete crypto.getRandomValues;
    delete crypto.randomUUID;
    delete performance.now;
  }
}

/** The seeds that `SEEDS=1-10000` names, or else the usual ones. One alone is traced. */
export function seedsToRun(count) {
  const [first, last = first] = (process.env.SEEDS ?? `1-${count}`).split("-").map(Number);
  const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  return {
    seeds,
    trace: first === last ? (...parts) => console.info(JSON.stringify(parts)) : () => {},
  };
}
