import { randomBytes } from "node:crypto";
import { createWriteStream } from "node:fs";
import { rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { enexNote } from "../api/apps/exports.ts";
import { seededRandom } from "../api/support/random.ts";
import { test } from "../e2e/support/fixtures.ts";
import { makeContent } from "./support/corpus.ts";
import { memoryGrowth, target } from "./support/measure.ts";
import { close, emptyApp, timeImport } from "./support/transfer.ts";

/** A gigabyte has 5,000 notes, and one in 25 has a file of 3.7 MB. */
function* notebook(count) {
  const [random, block] = [seededRandom(8), randomBytes(3.7e6)];
  yield "<en-export>";
  for (let index = 0; index < count; index++) {
    const data =
      index % 25 === 0 &&
      Buffer.concat([randomBytes(16), block])
        .toString("base64")
        .replace(/.{76}/g, "$&\n");
    const html = makeContent(random).replace(/.+/g, "<div>$&</div>");
    yield enexNote(
      `Note ${index}`,
      html,
      data ? `<resource><data>${data}</data><mime>application/pdf</mime></resource>` : "",
    );
  }
  yield "</en-export>";
}

test("an ENEX file of a gigabyte", async ({ device }, testInfo) => {
  test.skip(process.platform !== "linux", "Memory is read from /proc");
  const path = testInfo.outputPath("notebook.enex");
  const times = [];
  for (const count of [500, 5000]) {
    await pipeline(notebook(count), createWriteStream(path));
    await device.restart();
    const app = await emptyApp(device);
    await app.page.waitForTimeout(3000);
    const growth = await memoryGrowth(device, async () => times.push(await timeImport(app.page, path, count)));
    target(`memory added by an ENEX of ${count / 5} MB, in ${(times.at(-1) / 1000).toFixed(0)} s`, growth, 300, " MB");
    await close(app);
  }
  target("ENEX, ten times the size", times[1] / times[0], 12);
  await rm(path);
});
