import { expect } from "@playwright/test";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Milliseconds from the page's `fetch` to the parsed reply. */
export const timeRequest = (page, path, init) =>
  page.evaluate(
    async ([path, init]) => {
      const start = performance.now();
      const response = await fetch(`api/v1/${path}`, init);
      const reply = await response.json();
      const elapsed = performance.now() - start;
      if (!response.ok) throw new Error(reply.message);
      if (reply.memos?.length === 0) throw new Error(`${path} found nothing, so it measures nothing`);
      return elapsed;
    },
    [path, init],
  );

/** Makes each load of the page note when its first note was painted. */
export const watchFirstTimeline = (page) =>
  page.addInitScript(() => {
    window.firstTimeline = new Promise((resolve) => {
      const look = () =>
        document.querySelector("article") ? setTimeout(() => resolve(performance.now())) : requestAnimationFrame(look);
      requestAnimationFrame(look);
    });
  });

/** Prints a figure beside its limit. A miss fails the run, after everything has been printed. */
export function target(label, value, limit, unit = "×") {
  console.log(`${value <= limit ? "met   " : "MISSED"} ${label}: ${value.toFixed(2)}${unit} (at most ${limit}${unit})`);
  expect.soft(value, label).toBeLessThanOrEqual(limit);
}

export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const pad = (cell, column) => String(cell)[column ? "padStart" : "padEnd"](widths[column]);
  console.log(`\n${rows.map((row) => row.map(pad).join("  ")).join("\n")}\n`);
}
