/**
 * What was asked for, and what became of it. Each write brings a word of its own. One that got no answer may have been
 * done or not; one that was refused may not.
 */
export function createLedger() {
  const writes = [];
  const count = (test) => writes.filter(test).length;
  return {
    writes,
    /** Notes that all writers add lines to. */
    shared: [],
    begin(kind, writer) {
      const write = { kind, writer, word: `w${writes.length}x`, outcome: "unanswered" };
      writes.push(write);
      return write;
    },
    acknowledgedOnDevice: () => count(({ outcome, writer }) => outcome === "acknowledged" && writer !== "server"),
    refusedAsFull: () => count(({ status }) => status === 429),
    summary() {
      const totals = {};
      for (const { kind, outcome } of writes) totals[`${kind}, ${outcome}`] = (totals[`${kind}, ${outcome}`] ?? 0) + 1;
      return Object.fromEntries(Object.entries(totals).sort());
    },
  };
}

/** A file's bytes follow from its word, and no two are alike. */
export const fileOf = (word) => `${word} `.repeat(1 + ((Number.parseInt(word.slice(1), 10) * 7919) % 30_000));

export const IMPORTED_NOTES = 12;
