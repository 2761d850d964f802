import { readFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { seededRandom } from "../api/support/random.ts";
import { api, cards, expect, openApp, test } from "../e2e/support/fixtures.ts";
import { makeContent, rareWords, TAGS, WORDS } from "./support/corpus.ts";
import { openLibrary } from "./support/library.ts";
import { median, printTable, target, timeRequest, warmStart, watchFirstTimeline } from "./support/measure.ts";

const SIZES = [1000, 10_000, 100_000, ...(process.env.MILLION ? [1_000_000] : [])];
const WITH_TARGETS = SIZES.indexOf(100_000);
const ROUNDS = 41;
const STARTS = 11;
const PAGE = "pageSize=30&orderBy=pinned,create_time";

const search = ({ page }, query) => timeRequest(page, `search?${PAGE}&q=${encodeURIComponent(query)}`);
const random = seededRandom(3);
const RARE_WORDS = rareWords(ROUNDS);

/** Rare words differ from round to round, so that none is served from a warm cache. */
const WORK = {
  "round trip": ({ page }) => timeRequest(page, "auth/me"),
  "first page": ({ page }) => timeRequest(page, `memos?${PAGE}`),
  "deep page": ({ page, deepToken }) => timeRequest(page, `memos?${PAGE}&pageToken=${deepToken}`),
  "tag counts": ({ page }) => timeRequest(page, "tags"),
  "search, rare word": (library, round) => search(library, RARE_WORDS[round]),
  "search, very common word": (library, round) => search(library, WORDS[round % 5]),
  "search, word in 3% of notes": (library, round) => search(library, WORDS[130 + round]),
  "search, two letters": (library, round) => search(library, RARE_WORDS[round].slice(0, 2)),
  "search, tag": (library, round) => search(library, `#${TAGS[round % 20]}`),
};
/** Reported, with no target. */
const OTHER_WORK = {
  "ranked search, very common word": ({ page }, round) =>
    timeRequest(page, `search?pageSize=30&orderBy=relevance&q=${WORDS[round % 5]}`),
  "did you mean": ({ page }, round) =>
    timeRequest(page, `search:suggest?q=${RARE_WORDS[round].replace(/(.)(.)(.)/, "$1$3$2")}`),
  "on this day": (library, round) => search(library, `on:12-${10 + round}`),
  "open tasks": (library) => search(library, "has:todo"),
  "calendar month": ({ page }) => timeRequest(page, "activity?month=2025-12"),
  "random note": ({ page }) => timeRequest(page, "memos:random"),
};
const save = ({ page }) =>
  timeRequest(page, "memos", { method: "POST", body: JSON.stringify({ content: makeContent(random) }) });

test("the timeline, search and saving, by the number of notes", async ({ device }) => {
  const libraries = [];
  for (const count of SIZES) libraries.push(await openLibrary(device, count));
  const medians = {};

  /** The sizes take turns, so that a busy moment of the machine falls on all alike. */
  async function measure(work, rounds) {
    const times = Object.fromEntries(Object.keys(work).map((name) => [name, SIZES.map(() => [])]));
    for (let round = 0; round < rounds; round++) {
      for (const [name, run] of Object.entries(work)) {
        for (const [index, library] of libraries.entries()) times[name][index].push(await run(library, round));
      }
    }
    for (const name of Object.keys(work)) medians[name] = times[name].map(median);
  }

  for (const { page } of libraries) await watchFirstTimeline(page);
  await measure({ "warm start": warmStart }, STARTS);
  for (const library of libraries) library.deepToken = await tokenNearEnd(library);
  await measure(WORK, ROUNDS);
  await measure(OTHER_WORK, STARTS);
  const saves = {
    // Like every request above, it directly follows another.
    save: (library) => settled(library, () => WORK["round trip"](library).then(() => save(library))),
    "idle, then save": (library) => settled(library, save),
    "idle, then round trip": (library) => settled(library, WORK["round trip"]),
  };
  await measure(saves, ROUNDS);

  printTable([
    ["median, ms", ...SIZES.map((size) => size.toLocaleString("en"))],
    ...Object.entries(medians).map(([name, times]) => [name, ...times.map((time) => time.toFixed(1))]),
    ["database, MB", ...libraries.map(({ bytes }) => (bytes / 1e6).toFixed(1))],
  ]);
  const judged = (name) => medians[name][WITH_TARGETS];
  for (const name of ["warm start", "first page", "deep page", "tag counts", "save"]) {
    target(`${name}, 100,000 notes against 1,000`, judged(name) / medians[name][0], 1.5);
  }
  for (const name of Object.keys(medians).filter((name) => /^(first|save|search)/.test(name))) {
    target(`${name}, against the round trip`, judged(name) / judged("round trip"), name.startsWith("search") ? 5 : 3);
  }
  target("page JavaScript before the first timeline", await scriptKilobytes(libraries[0].page), 100, " kB");
  target("taking over from a closed owner", await handover(device, libraries[WITH_TARGETS]), 2000, " ms");
  for (const { host } of libraries) await host.stop();
});

/** Lets the page draw the change before the next measurement. */
async function settled(library, work) {
  const time = await work(library);
  await library.page.waitForTimeout(250);
  return time;
}

async function tokenNearEnd({ page, count }) {
  let token = "";
  const pageSize = Math.min(1000, count / 10);
  for (let passed = 0; passed < count * 0.9; passed += pageSize) {
    const path = `api/v1/memos?brief=true&orderBy=pinned,create_time&pageSize=${pageSize}&pageToken=${token}`;
    token = await page.evaluate(async (path) => (await (await fetch(path)).json()).nextPageToken, path);
  }
  return token;
}

async function scriptKilobytes(page) {
  const paths = await page.evaluate(async () => {
    const drawn = await window.firstTimeline;
    const early = performance.getEntriesByType("resource").filter(({ startTime }) => startTime < drawn);
    return early.map(({ name }) => new URL(name).pathname).filter((path) => /^\/assets\/[^/]+\.js$/.test(path));
  });
  expect(paths).not.toEqual([]);
  const files = await Promise.all(paths.map((path) => readFile(`dist${path}`)));
  return files.reduce((bytes, file) => bytes + gzipSync(file).length, 0) / 1000;
}

async function handover(device, { page, host }) {
  const times = [];
  for (let owner = page; times.length < 5; ) {
    const next = await openApp(device, host.url);
    await expect(cards(next).first()).toBeVisible();
    await next.waitForTimeout(1000);
    const start = performance.now();
    await owner.close();
    await api(next, "POST", "memos", { content: "after the handover" });
    times.push(performance.now() - start);
    owner = next;
  }
  return Math.max(...times);
}
