import { openDatabase } from "../api/support/database.ts";
import { api, expect, test } from "../e2e/support/fixtures.ts";
import { nameOf } from "./support/connect.ts";
import { makeContent, rareWords, seededRandom, WORDS } from "./support/corpus.ts";
import { openFloor } from "./support/floor.ts";
import { timeInWorker } from "./support/in-worker.ts";
import { databaseBytes, openLibrary } from "./support/library.ts";
import {
  leastTarget,
  median,
  printTable,
  tabMegabytes,
  target,
  timeRequest,
  warmStart,
  watchFirstTimeline,
} from "./support/measure.ts";
import { startServer } from "./support/sync-server.ts";
import { throttled } from "./support/throttle.ts";
import { openTiddlyWiki } from "./support/tiddlywiki.ts";

const COUNT = Number(process.env.PEER_NOTES ?? 100_000);
const [STARTS, SEARCHES_A_START, FILES] = [7, 5, COUNT / 100];
const RARE = rareWords(STARTS * SEARCHES_A_START);

const searchPath = (word) => `search?pageSize=30&orderBy=pinned,create_time&q=${encodeURIComponent(word)}`;

test("beside TiddlyWiki and bare SQLite, with everything present", async ({ device }) => {
  const running = [];
  try {
    await measure(device, running);
  } finally {
    for (const stop of running) await stop();
  }
});

async function measure(device, running) {
  const library = await openLibrary(device, COUNT, { writer: "everything" });
  const { page, host } = library;
  await addFiles(page);
  await (await startServer(running)).link(page);
  expect(await api(page, "POST", "sync:run")).toMatchObject({ state: "SYNCED", pendingCount: 0 });
  await watchFirstTimeline(page);
  const bytes = await databaseBytes(COUNT, "everything");
  const satchel = {
    host,
    start: () => warmStart(library),
    search: (word) => timeInWorker(page, searchPath(word)),
    leave: () => page.goto(`${host.origin}/blank`),
  };
  await satchel.leave();
  const apps = { satchel, wiki: await openTiddlyWiki(device, notesIn(bytes)), floor: await openFloor(device, bytes) };
  running.push(...Object.values(apps).map(({ host }) => host.stop));

  const times = await takeTurns(Object.values(apps));
  // A page stays open, so that the process in which the app starts is one of those that are throttled.
  const fromPage = { ...satchel, search: (word) => timeRequest(page, searchPath(word)) };
  const [slow] = await throttled(device, 4, () => takeTurns([fromPage]));
  const rows = ["start", "rare", "common"];
  printTable([
    ["median, ms", "Satchel", "TiddlyWiki", "bare SQLite", "Satchel from the page, throttled 4×"],
    ...rows.map((row) => [row, ...[...times, slow].map((time) => time[row].toFixed(1))]),
  ]);
  for (const row of rows) leastTarget(`${row}, faster than TiddlyWiki`, times[1][row] / times[0][row], 10, "×", 1);
  target("the tab with its workers", await memoryInUse(device, host), 250, " MB");
}

/** Each app starts, searches and is left before the next one starts. */
async function takeTurns(apps) {
  const times = apps.map(() => ({ start: [], rare: [], common: [] }));
  for (let round = 0; round < STARTS; round++) {
    for (const [index, app] of apps.entries()) {
      times[index].start.push(await app.start());
      for (let search = 0; search < SEARCHES_A_START; search++) {
        times[index].rare.push(await app.search(RARE[round * SEARCHES_A_START + search]));
        times[index].common.push(await app.search(WORDS[search]));
      }
      await app.leave();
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

/** The most that it has in a new browser, while a person scrolls, searches, writes and opens notes. */
async function memoryInUse(device, host) {
  await device.restart();
  const [page, random, sizes] = [await device.open(host.url), seededRandom(4), []];
  for (const [round, word] of RARE.slice(0, 20).entries()) {
    await page.getByRole("textbox", { name: "New note" }).fill(makeContent(random));
    await page.keyboard.press("Control+Enter");
    await page.mouse.move(700, 500);
    for (let turn = 0; turn < 10; turn++) await page.mouse.wheel(0, 1500);
    await page.getByRole("searchbox").fill(round % 2 ? word : WORDS[round]);
    await page.waitForTimeout(500);
    await page.evaluate((name) => (location.hash = `#/${name}`), nameOf(round * 997));
    await page.waitForTimeout(500);
    sizes.push(await tabMegabytes(device));
    await page.evaluate(() => (location.hash = "#/"));
  }
  return Math.max(...sizes);
}
