import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { createWriteStream } from "node:fs";
import { readFile, rm, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { writeZip } from "../../worker/core/transfer/archive/write-zip.ts";
import { expect, openApp, test } from "../e2e/support/fixtures.ts";
import { openBackupPage } from "../e2e/support/transfer.ts";
import { timeBareInsert } from "./support/bare-insert.ts";
import { openLibrary } from "./support/library.ts";
import { memoryGrowth, printTable, target } from "./support/measure.ts";

import { answerTimes, close, download, emptyApp, reportAnswers, timeExport, timeImport } from "./support/transfer.ts";

const SIZES = [10_000, 100_000];
/** Over 4.3 tries ZIP64's sizes and offsets too. */
const GIGABYTES = Number(process.env.ARCHIVE_GIGABYTES ?? 2);

test("export and import, by the number of notes", async ({ device }, testInfo) => {
  const [archive, database] = [testInfo.outputPath("notes.zip"), testInfo.outputPath("notes.db")];
  const times = { export: [], import: [], "bare insert": [] };
  for (const count of SIZES) {
    const library = await openLibrary(device, count);
    await openBackupPage(library.page);
    times.export.push(await timeExport(library.page, archive));
    execFileSync("unzip", ["-tq", archive]);
    await download(library.page, "Download", database);
    if (count === SIZES.at(-1)) {
      const again = () => timeExport(library.page, testInfo.outputPath("again.zip"));
      reportAnswers("export", await answerTimes(library.page, again));
    }
    await close(library);
    times["bare insert"].push(await timeBareInsert(device, await readFile(database)));
    const app = await emptyApp(device);
    const timed = async () => times.import.push(await timeImport(app.page, archive, count));
    const answers = await answerTimes(app.page, timed);
    if (count === SIZES.at(-1)) reportAnswers("import", answers);
    await close(app);
  }
  printTable([
    ["seconds", ...SIZES.map((size) => size.toLocaleString("en"))],
    ...Object.entries(times).map(([name, times]) => [name, ...times.map((time) => (time / 1000).toFixed(1))]),
  ]);
  target("import against a bare insert", times.import[1] / times["bare insert"][1], 3);
  target("export against import", times.export[1] / times.import[1], 1);
  for (const name of ["import", "export"]) target(`${name}, ten times the notes`, times[name][1] / times[name][0], 12);
});

/** Half of it is one video, and half is photos of 4 MB. Each file has a note. */
function* largeVault() {
  const block = randomBytes(4e6);
  async function* content(blocks) {
    for (let index = 0; index < blocks; index++) yield* [randomBytes(16), block];
  }
  const half = Math.ceil((GIGABYTES * 1e9) / 2 / block.length);
  // No one file may pass 1 GiB.
  const videos = Array(Math.ceil(half / 250)).fill(Math.ceil(half / Math.ceil(half / 250)));
  for (const [index, blocks] of [...videos, ...Array(half).fill(1)].entries()) {
    const path = `${index}.${blocks > 1 ? "mp4" : "jpg"}`;
    yield { path: `${index}.md`, modified: 1e9, content: Buffer.from(`[file](${path})`) };
    yield { path, modified: 1e9, content: content(blocks) };
  }
}

test(`an archive of ${GIGABYTES} GB`, async ({ device }, testInfo) => {
  test.skip(process.platform !== "linux", "Memory is read from /proc");
  const [vault, archive] = [testInfo.outputPath("vault.zip"), testInfo.outputPath("large.zip")];
  await pipeline(
    writeZip(largeVault(), () => {}),
    createWriteStream(vault),
  );
  const count = [...largeVault()].length / 2;
  const source = await emptyApp(device);
  await timeImport(source.page, vault, count);
  await rm(vault);

  /** In a browser that has just started, so that no memory is left over from other work to be used again. */
  async function measure(label, open, work) {
    await device.restart();
    const { page } = await open();
    await page.waitForTimeout(5000);
    let time = 0;
    const growth = await memoryGrowth(device, async () => (time = await work(page)));
    target(`memory added by the ${label} of ${GIGABYTES} GB`, growth, 300, " MB");
    console.log(`       in ${(time / 1000).toFixed(0)} s`);
  }
  const reopen = async () => ({ page: await openApp(device, `${source.host.url}#/settings/backup`) });
  await measure("export", reopen, (page) => timeExport(page, archive));
  expect((await stat(archive)).size).toBeGreaterThan(GIGABYTES * 1e9);
  execFileSync("unzip", ["-tq", archive]);
  await source.host.stop();
  let app = source;
  await measure(
    "import",
    async () => (app = await emptyApp(device)),
    (page) => timeImport(page, archive, count),
  );
  await close(app);
  await rm(archive);
});
