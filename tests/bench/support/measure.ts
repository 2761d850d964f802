import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "@playwright/test";
import { ownProcesses } from "../../e2e/support/processes.ts";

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
export const watchFirstTimeline = (page, selector = "article") =>
  page.addInitScript((selector) => {
    window.firstTimeline = new Promise((resolve) => {
      const look = () =>
        document.querySelector(selector) ? setTimeout(() => resolve(performance.now())) : requestAnimationFrame(look);
      requestAnimationFrame(look);
    });
  }, selector);

/** Needs `watchFirstTimeline`. */
export async function warmStart({ page, host, url = host.url }) {
  await page.goto(`${host.origin}/blank`);
  await sleep(500);
  await page.goto(url);
  const time = await page.evaluate(() => window.firstTimeline);
  await sleep(1000);
  return time;
}

/** Prints a figure beside its limit. A miss fails the run, after everything has been printed. */
export function target(label, value, limit, unit = "×") {
  console.log(`${value <= limit ? "met   " : "MISSED"} ${label}: ${value.toFixed(2)}${unit} (at most ${limit}${unit})`);
  expect.soft(value, label).toBeLessThanOrEqual(limit);
}

export function leastTarget(label, value, least, unit, digits = 0) {
  console.log(`${value >= least ? "met   " : "MISSED"} ${label}: ${value.toFixed(digits)}${unit} (at least ${least})`);
  expect.soft(value, label).toBeGreaterThanOrEqual(least);
}

export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const pad = (cell, column) => String(cell)[column ? "padStart" : "padEnd"](widths[column]);
  console.log(`\n${rows.map((row) => row.map(pad).join("  ")).join("\n")}\n`);
}

/** The longest task of the page's main thread while `work` runs, from a trace: in ms elapsed, and in ms of its own thread. */
export async function longestTask(page, work) {
  const session = await page.context().newCDPSession(page);
  const events = [];
  session.on("Tracing.dataCollected", ({ value }) => events.push(...value));
  await session.send("Tracing.start", {
    traceConfig: { includedCategories: ["disabled-by-default-devtools.timeline", "blink.user_timing"] },
  });
  await page.evaluate(() => void performance.mark("main thread"));
  await work();
  await Promise.all([
    new Promise((resolve) => session.once("Tracing.tracingComplete", resolve)),
    session.send("Tracing.end"),
  ]);
  const { pid, tid } = events.find(({ name }) => name === "main thread");
  const tasks = events.filter((event) => event.name === "RunTask" && event.pid === pid && event.tid === tid);
  const longest = (field) => tasks.reduce((most, task) => Math.max(most, (task[field] ?? 0) / 1000), 0);
  return { elapsed: longest("dur"), processor: longest("tdur") };
}

/** The highest value that `measure` gives while `work` runs. It is asked every 50 ms. */
export async function peakDuring(work, measure) {
  const samples = [measure()];
  const timer = setInterval(() => samples.push(measure()), 50);
  await work().finally(() => clearInterval(timer));
  return Math.max(...(await Promise.all(samples)));
}

/** How far the memory of all the browser's processes rises while `work` runs, in MB. Linux only. */
export async function memoryGrowth(device, work) {
  const ids = ownProcesses(device.profile).map(({ id }) => id);
  const ofProcess = async (id) => {
    const status = await readFile(`/proc/${id}/status`, "utf8").catch(() => "");
    return [...status.matchAll(/^Rss(?:Anon|Shmem):\s+(\d+)/gm)].reduce(
      (sum, [, kibibytes]) => sum + kibibytes * 1024,
      0,
    );
  };
  const before = await Promise.all(ids.map(ofProcess));
  // A process that shrinks or ends meanwhile must not hide the growth of another.
  const growth = async () =>
    (await Promise.all(ids.map(ofProcess))).reduce((sum, bytes, index) => sum + Math.max(0, bytes - before[index]), 0);
  return (await peakDuring(work, growth)) / 1e6;
}

/**
 * Gives a way to read the memory of the open page's renderer, which holds its workers too, in MB. Pages that it shares
 * count in part. Linux only.
 */
export function tabMemoryReader(device) {
  const renderers = ownProcesses(device.profile).filter(({ command }) => command.includes("--type=renderer"));
  async function kibibytesOf({ id }) {
    // A spare renderer may end meanwhile.
    const rollup = await readFile(`/proc/${id}/smaps_rollup`, "utf8").catch(() => "");
    return Number(/^Pss:\s+(\d+)/m.exec(rollup)?.[1] ?? 0);
  }
  return async () => {
    const largest = Math.max(0, ...(await Promise.all(renderers.map(kibibytesOf))));
    if (largest === 0) throw new Error("No renderer is running, so there is nothing to measure");
    return (largest * 1024) / 1e6;
  };
}
