import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { api, expect, test } from "../e2e/support/fixtures.ts";
import { openBackupPage } from "../e2e/support/transfer.ts";
import { openLibrary } from "./support/library.ts";
import { median, printTable, target, timeRequest } from "./support/measure.ts";
import { startServer } from "./support/sync-server.ts";
import { close, emptyApp, timeExport, timeImport } from "./support/transfer.ts";

const [FEW, MANY] = [1000, Number(process.env.SYNC_NOTES ?? 100_000)];
const EDITS = 21;
const IDLE_ROUNDS = 101;
const AUTOSAVES = 41;
/** The editor saves after this long without a key. */
const AUTOSAVE_DELAY = 500;

/** From the request to link until the first round is over. */
async function timeFirstSync(page, link, count, meanwhile) {
  execFileSync("sync");
  const start = performance.now();
  await link(page);
  const early = meanwhile?.().then(() => performance.now() - start);
  expect(await api(page, "POST", "sync:run")).toMatchObject({ state: "SYNCED", pendingCount: 0 });
  const whole = performance.now() - start;
  expect((await api(page, "GET", "storage")).noteCount).toBe(count);
  return { whole, early: await early };
}

/** Adds a word to a note again and again, with the request that the editor sends. Gives each one's time. */
async function timeAutosaves(page, name) {
  const times = [];
  for (let count = 0; count < AUTOSAVES; count++) {
    const { content, etag } = await api(page, "GET", name);
    await page.waitForTimeout(AUTOSAVE_DELAY);
    const request = {
      method: "PATCH",
      headers: { "Content-Type": "application/json", "Idempotency-Key": randomUUID() },
      body: JSON.stringify({ content: `${content} typed${count}`, etag }),
    };
    times.push(await timeRequest(page, `${name}?editSession=bench`, request));
  }
  return times;
}

/** Resolves with the time of the first frame in which a card has the text. */
const shown = (page, text) =>
  page.evaluate(
    (text) =>
      new Promise((resolve) => {
        const has = () => [...document.querySelectorAll("article")].some((card) => card.innerHTML.includes(text));
        const observer = new MutationObserver(() => {
          if (!has()) return;
          observer.disconnect();
          requestAnimationFrame(() => resolve(Date.now()));
        });
        observer.observe(document.body, { subtree: true, childList: true, characterData: true });
        if (has()) resolve(Date.now());
      }),
    text,
  );

test("a first sync, an edit and an idle round", async ({ device }, testInfo) => {
  const running = [];
  try {
    await measure(device, testInfo.outputPath("notes.zip"), running);
  } finally {
    for (const stop of running) await stop();
  }
});

async function measure(device, archive, running) {
  const library = await openLibrary(device, MANY);
  await openBackupPage(library.page);
  await timeExport(library.page, archive);
  await close(library);
  const first = await emptyApp(device);
  execFileSync("sync");
  const importing = await timeImport(first.page, archive, MANY);

  const { link } = await startServer(running);
  const up = await timeFirstSync(first.page, link, MANY);
  const [newest] = (await api(first.page, "GET", "memos?pageSize=1")).memos;
  const autosaves = await timeAutosaves(first.page, newest.name);
  const second = await emptyApp(device);
  await second.page.goto(second.host.url);
  const down = await timeFirstSync(second.page, link, MANY, () => shown(second.page, newest.name));

  const edits = [];
  for (let count = 0; count < EDITS; count++) {
    await first.page.waitForTimeout(700);
    const arrival = shown(second.page, `edit${count}word`);
    const start = Date.now();
    await api(first.page, "PATCH", newest.name, { content: `edit${count}word` });
    edits.push((await arrival) - start);
  }
  await close(first);

  const small = await openLibrary(device, FEW);
  await timeFirstSync(small.page, (await startServer(running)).link, FEW);
  const idle = [[], []];
  for (let count = 0; count < IDLE_ROUNDS; count++) {
    for (const [index, { page }] of [small, second].entries()) {
      idle[index].push(await timeRequest(page, "sync:run", { method: "POST" }));
    }
  }
  await Promise.all([small, second].map(close));

  const seconds = (time) => `${(time / 1000).toFixed(1)} s`;
  printTable([
    [`${MANY} notes`, ""],
    ["import", seconds(importing)],
    ["first sync to the server", seconds(up.whole)],
    ["first sync from the server", seconds(down.whole)],
    ["autosave on a linked device, median", `${median(autosaves).toFixed(1)} ms`],
    ["autosave on a linked device, slowest", `${Math.max(...autosaves).toFixed(1)} ms`],
    ["an edit shows on the other device, median", `${median(edits)} ms`],
    [`idle round, at ${FEW} notes`, `${median(idle[0]).toFixed(1)} ms`],
    ["idle round", `${median(idle[1]).toFixed(1)} ms`],
  ]);
  target("first sync to the server, against an import", up.whole / importing, 1.5);
  target("first sync from the server, against an import", down.whole / importing, 1.5);
  target("the newest note is on the screen", down.early, 2000, " ms");
  target("slowest edit on the other device", Math.max(...edits), 500, " ms");
  // "The same", with room for the noise of a median.
  target(`idle round, against that at ${FEW} notes`, median(idle[1]) / median(idle[0]), 1.2);
}
