import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { openDatabase } from "../api/support/database.ts";
import { api, expect, test } from "../e2e/support/fixtures.ts";
import { useBriskly } from "./support/brisk-use.ts";
import { nameOf } from "./support/connect.ts";
import { rareWords, WORDS } from "./support/corpus.ts";
import { hostFloor } from "./support/floor.ts";
import { timeInWorker } from "./support/in-worker.ts";
import { databaseBytes, openLibrary } from "./support/library.ts";
import {
  leastTarget,
  median,
  peakDuring,
  printTable,
  tabMemoryReader,
  target,
  timeRequest,
  warmStart,
  watchFirstTimeline,
} from "./support/measure.ts";
import { inPlainTab } from "./support/plain-tab.ts";
import { startServer } from "./support/sync-server.ts";
import { throttled } from "./support/throttle.ts";
import { hostTiddlyWiki } from "./support/tiddlywiki.ts";

const COUNT = Number(process.env.PEER_NOTES ?? 100_000);
const [STARTS, SEARCHES_A_START, FILES] = [7, 5, COUNT / 100];
const PLAIN_STARTS = 15;
const MEMORY_RUNS = 3;
const REST = 20_000;
const RARE = rareWords(STARTS * SEARCHES_A_START);

const searchPath = (word) => `search?pageSize=30&orderBy=pinned,create_time&q=${encodeURIComponent(word)}`;

const withCleanup =
  (measure) =>
  async ({ device }) => {
    const running = [];
    try {
      await measure(device, running);
    } finally {
      for (const stop of running) await stop();
    }
  };

test("beside TiddlyWiki and bare SQLite, with everything present", withCleanup(measureSpeed));
test("the tab's memory, with everything present", withCleanup(measureMemory));

async function openEverything(device, running) {
  const { page, host } = await openLibrary(device, COUNT, { writer: "everything" });
  await addFiles(page);
  await (await startServer(running)).link(page);
  expect(await api(page, "POST", "sync:run")).toMatchObject({ state: "SYNCED", pendingCount: 0 });
  await page.goto(`${host.origin}/blank`);
  return { page, host };
}

async function measureSpeed(device, running) {
  const { page, host } = await openEverything(device, running);
  const bytes = await databaseBytes(COUNT, "everything");
  const satchel = { host, drawn: "article", search: (page, word) => timeInWorker(page, searchPath(word)) };
  const apps = [satchel, await hostTiddlyWiki(notesIn(bytes)), await hostFloor(device, bytes)];
  running.push(...apps.map(({ host }) => host.stop));
  execFileSync("sync");

  // Only Playwright reaches into the worker, and only a plain tab starts as a person's does.
  const searches = await takeTurns(page, apps);
  const starts = await inPlainTab(device, (tab) =>
    takeTurns(
      tab,
      apps.map(({ search, ...app }) => app),
      PLAIN_STARTS,
    ),
  );
  const times = searches.map((time, index) => ({ ...time, start: starts[index].start }));
  const [slow] = await inPlainTab(device, async (tab) => {
    // So that the process in which the app starts is one of those that are throttled.
    await tab.goto(`${host.origin}/blank`);
    const fromPage = { ...satchel, search: (page, word) => timeRequest(page, searchPath(word)) };
    return throttled(device, 4, () => takeTurns(tab, [fromPage]));
  });
  const rows = ["start", "rare", "common"];
  printTable([
    ["median, ms", "Satchel", "TiddlyWiki", "bare SQLite", "Satchel from the page, throttled 4×"],
    ...rows.map((row) => [row, ...[...times, slow].map((time) => time[row].toFixed(1))]),
    ["start under Playwright", ...searches.map(({ start }) => start.toFixed(1)), ""],
  ]);
  for (const row of rows) leastTarget(`${row}, faster than TiddlyWiki`, times[1][row] / times[0][row], 10, "×", 1);
}

async function measureMemory(device, running) {
  const { host } = await openEverything(device, running);
  running.push(host.stop);
  const memory = [];
  while (memory.length < MEMORY_RUNS) {
    memory.push(await inPlainTab(device, (tab) => sampleMemory(device, tab, host)));
    console.log(memory.at(-1));
  }
  const megabytes = (moment) => median(memory.map((run) => run[moment]));
  target("the tab with its workers, after a start", megabytes("started"), 250, " MB");
  target("the same at its peak, in brisk use", megabytes("peak"), 250, " MB");
  target("the same after a rest", megabytes("rested"), 250, " MB");
}

/** Each app starts and searches before the next one starts. */
async function takeTurns(page, apps, rounds = STARTS) {
  await watchFirstTimeline(page, apps.map(({ drawn }) => drawn).join());
  const times = apps.map(() => ({ start: [], rare: [], common: [] }));
  for (let round = 0; round < rounds; round++) {
    for (const [index, app] of apps.entries()) {
      times[index].start.push(await warmStart({ ...app, page }));
      for (let search = 0; app.search && search < SEARCHES_A_START; search++) {
        times[index].rare.push(await app.search(page, RARE[round * SEARCHES_A_START + search]));
        times[index].common.push(await app.search(page, WORDS[search]));
      }
    }
  }
  return times.map((lists) => Object.fromEntries(Object.entries(lists).map(([row, list]) => [row, median(list)])));
}

function notesIn(bytes) {
  const { sql, close } = openDatabase(new Uint8Array(bytes));
  const notes = sql.all("SELECT title, content, create_time AS createTime FROM notes JOIN note_bodies ON note_id = id");
  close();
  return notes;
}

async function addFiles(page) {
  for (let index = 0; index < FILES; index++) {
    const content = btoa(`file ${index} `.repeat(2000));
    await api(page, "POST", "attachments", {
      filename: `${index}.txt`,
      content,
      memo: nameOf(COUNT - 1 - index * 100),
    });
  }
}

async function sampleMemory(device, tab, host) {
  await tab.goto(host.url);
  const tabMegabytes = tabMemoryReader(device);
  const afterRest = () => sleep(REST).then(tabMegabytes);
  const started = await afterRest();
  const peak = await peakDuring(() => useBriskly(tab), tabMegabytes);
  return { started, peak, rested: await afterRest() };
}
