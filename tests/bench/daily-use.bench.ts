import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { api, cards, expect, readyOffline, richComposer, seed, test } from "../e2e/support/fixtures.ts";
import { attach } from "../e2e/support/media.ts";
import { makeNotes } from "./support/corpus.ts";
import { openLibrary } from "./support/library.ts";
import { longestTask, median, memoryGrowth, target } from "./support/measure.ts";
import { writeVideo } from "./support/video.ts";

const CARDS = 5000;
const VIDEO_BYTES = 500e6;

test("typing in a note of 1 MB", async ({ page, host }) => {
  const content = [...makeNotes(2700)].map((note) => note.content).join("\n\n");
  expect(Buffer.byteLength(content)).toBeGreaterThan(1e6);
  const [{ name }] = await seed(page, [content]);
  await readyOffline(page);
  await page.goto(`${host.url}#/${name}`);
  await page.getByRole("button", { name: "Edit" }).click();
  await expect(page.locator(".cm-content")).toBeFocused();
  await page.waitForTimeout(3000);
  await page.evaluate(() => {
    window.keyTimes = [];
    let start = 0;
    document.addEventListener("keydown", () => (start = performance.now()), true);
    // By now the editor has taken the key in. Asking for a size adds the layout.
    document.addEventListener("input", () =>
      queueMicrotask(() => document.body.offsetHeight && window.keyTimes.push(performance.now() - start)),
    );
  });
  for (const word of ["\n", ...Array(6).fill("the quick **brown** fox jumps over ")]) {
    await page.keyboard.type(word, { delay: 80 });
    await page.waitForTimeout(600);
  }
  await expect.poll(async () => (await api(page, "GET", name)).content.endsWith("jumps over ")).toBe(true);
  const times = (await page.evaluate(() => window.keyTimes)).sort((a, b) => a - b);
  target("a key in a 1 MB note, median", median(times), 16, " ms");
  target("a key in a 1 MB note, 95th percentile", times[Math.floor(times.length * 0.95)], 16, " ms");
});

for (const layout of ["list", "masonry"]) {
  test(`scrolling ${CARDS} cards as a ${layout}`, async ({ device }) => {
    const { page, host } = await openLibrary(device, 10_000);
    await api(page, "PATCH", "users/owner/settings/GENERAL", { generalSetting: { layout } });
    await richComposer(page);
    await page.waitForTimeout(3000);
    const scroll = (count) =>
      page.evaluate(async (count) => {
        const seen = new Set();
        while (seen.size < count) {
          window.scrollBy(0, 250);
          await new Promise(requestAnimationFrame);
          for (const item of document.querySelectorAll(".virtual-item")) seen.add(item.dataset.key);
        }
      }, count);
    const { elapsed, processor } = await longestTask(page, () => scroll(CARDS));
    target(`longest task while scrolling the ${layout}`, elapsed, 50, " ms");
    console.log(
      `       in processor time: ${processor.toFixed(1)} ms; cards in the DOM at the end: ${await cards(page).count()}`,
    );
    await host.stop();
  });
}

test("storing and playing a video of 500 MB", async ({ page, device }) => {
  test.skip(process.platform !== "linux", "Memory is read from /proc");
  const folder = await mkdtemp(join(tmpdir(), "satchel-video-"));
  const path = join(folder, "large.webm");
  await writeVideo(page, path, VIDEO_BYTES);
  await readyOffline(page);
  await page.reload();
  await richComposer(page);
  await page.waitForTimeout(5000);
  const growth = await memoryGrowth(device, async () => {
    const start = performance.now();
    await attach(page, path);
    await page.getByRole("button", { name: "Save" }).click();
    await expect(page.locator("video")).toBeVisible({ timeout: 300_000 });
    console.log(`       stored in ${((performance.now() - start) / 1000).toFixed(1)} s`);
    await page.locator("video").evaluate((video) => video.play());
    await expect.poll(() => page.locator("video").evaluate((video) => video.currentTime)).toBeGreaterThan(2);
  });
  await rm(folder, { recursive: true });
  target("memory added by storing and playing 500 MB", growth, 100, " MB");
});
