import { readFile } from "node:fs/promises";
import { filePath } from "../../worker/contract/files.ts";
import {
  api,
  cards,
  choose,
  composer,
  devtools,
  draftStored,
  expect,
  expectText,
  openApp,
  richComposer,
  seed,
  test,
} from "./support/fixtures.ts";
import { startHost } from "./support/host.ts";
import { attach, naturalSize, photo, sound, store, transfer } from "./support/media.ts";

const strip = (page) => page.getByRole("list", { name: "Attachments" }).getByRole("listitem");
const save = (page) => page.getByRole("button", { name: "Save" }).click();

/** Uploads of this page never get through. The body gets `data-sent` once one has tried. */
const holdUploads = (page) =>
  page.evaluate(() => {
    const { fetch } = window;
    window.fetch = (url, init) =>
      String(url).includes(":upload")
        ? new Promise(() => document.body.setAttribute("data-sent", ""))
        : fetch(url, init);
  });

/** How many records a store of IndexedDB holds. */
const countKept = (page, name, store) =>
  page.evaluate(
    async ([name, store]) => {
      const done = (request) =>
        new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const database = await done(indexedDB.open(name));
      return done(database.transaction(store).objectStore(store).count()).finally(() => database.close());
    },
    [name, store],
  );
const recordingParts = (page) => countKept(page, "satchel-recordings", "recordings");

async function recordAWhile(page, editor) {
  await editor.getByRole("button", { name: "Attach", exact: true }).click();
  await page.getByRole("menuitem", { name: "Record a voice note" }).click();
  await expect(page.getByRole("timer")).toBeVisible();
  await expect.poll(() => recordingParts(page)).toBeGreaterThan(3);
}

test("picked photos show upright in a gallery and a lightbox, and download under their names", async ({ page }) => {
  const files = [await photo(page, "照片(1).jpg", { turned: true }), await photo(page, "scan #2 100%.jpg")];
  await attach(page, files);
  await save(page);
  await expect.poll(() => naturalSize(cards(page).getByRole("img").first())).toEqual([400, 600]);
  await cards(page).getByRole("button", { name: files[0].name }).click();
  for (const [{ name, buffer }, size] of [
    [files[0], [800, 1200]],
    [files[1], [1200, 800]],
  ]) {
    await expect.poll(() => naturalSize(page.getByRole("dialog").getByRole("img", { name }))).toEqual(size);
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("link", { name: "Download" }).click(),
    ]);
    expect([download.suggestedFilename(), buffer.equals(await readFile(await download.path()))]).toEqual([name, true]);
    await page.keyboard.press("ArrowRight");
  }
});

test("a pasted image goes into the text, and a dropped file below it, under a sub-path too", async ({ device }) => {
  const host = await startHost({ base: "/notes/" });
  const page = await openApp(device, host.url);
  const editor = await richComposer(page);
  await page.keyboard.type("look");
  await transfer(editor, "paste", { files: [await photo(page, "a [b](1).jpg")] });
  await transfer(page.getByRole("main"), "drop", {
    files: [{ name: "list.txt", mimeType: "", buffer: Buffer.from("abc") }],
  });
  await save(page);
  await expect(cards(page).locator("img")).toHaveCount(1);
  await expect.poll(() => naturalSize(cards(page).locator(".prose img"))).toEqual([600, 400]);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "list.txt" }).click(),
  ]);
  expect(await readFile(await download.path(), "utf8")).toBe("abc");
  await host.stop();
});

test("text and photo are both back after the tab is discarded, even before the photo was stored", async ({
  page,
  device,
  host,
}) => {
  await holdUploads(page);
  await attach(page, [await photo(page, "only.jpg")]);
  await composer(page).fill("with a photo");
  await expect(page.getByRole("progressbar", { name: "Storing only.jpg" })).toBeVisible();
  await expect(page.locator("body")).toHaveAttribute("data-sent");
  await draftStored(page, "with a photo");
  await page.close();
  const next = await openApp(device, host.url);
  await expectText(composer(next), "with a photo");
  await expect.poll(() => naturalSize(strip(next).locator("img"))).toEqual([600, 400]);
  await save(next);
  await expect(cards(next).getByRole("img", { name: "only.jpg" })).toBeVisible();
});

test("the camera takes a photo, and the microphone a voice note that has a length", async ({ page }) => {
  await page.getByRole("button", { name: "Attach" }).click();
  await page.getByRole("menuitem", { name: "Take a photo" }).click();
  await expect(page.getByRole("button", { name: "Take the photo" })).toBeFocused();
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Attach", exact: true }).click();
  await page.getByRole("menuitem", { name: "Record a voice note" }).click();
  await expect(page.getByRole("timer")).toHaveText(/0:(0[2-9]|[1-5])/);
  await page.getByRole("button", { name: "Stop and attach" }).click();
  await expect(strip(page)).toHaveText([/^Photo.*jpg$/, /^Voice note/]);
  await save(page);
  await expect.poll(() => page.locator("audio").evaluate(({ duration }) => duration > 1 && duration < 99)).toBe(true);
});

test("a recording outlives a killed browser, joins the draft, and can be played", async ({ page, device, host }) => {
  await (await richComposer(page)).fill("said aloud");
  await recordAWhile(page, page);
  await device.kill();
  await device.launch();
  const next = await openApp(device, host.url);
  await expect(next.getByText("A recording was cut off")).toBeVisible();
  await expect(strip(next)).toHaveText([/^Voice note/]);
  await save(next);
  await expect(cards(next)).toContainText("said aloud");
  const player = next.locator("audio");
  await expect.poll(() => player.evaluate(({ duration }) => duration > 2 && duration < 99)).toBe(true);
  const decoded = await player.evaluate(async ({ src }) => {
    const bytes = await (await fetch(src)).arrayBuffer();
    return (await new OfflineAudioContext(1, 1, 48_000).decodeAudioData(bytes)).duration;
  });
  expect(decoded).toBeGreaterThan(2);
  await expect.poll(() => recordingParts(next)).toBe(0);
});

for (const isStopped of [false, true]) {
  test(`a recording reaches its note once if the tab closes ${isStopped ? "just after" : "before"} Stop`, async ({
    page,
    device,
    host,
  }) => {
    const [{ name }] = await seed(page, ["minutes"]);
    await holdUploads(page);
    await page.getByRole("button", { name: "Edit" }).click();
    await recordAWhile(page, cards(page));
    if (isStopped) {
      await page.getByRole("button", { name: "Stop and attach" }).click();
      await expect(page.locator("body")).toHaveAttribute("data-sent");
    }
    await page.close();
    const next = await openApp(device, host.url);
    await expect(cards(next).locator("audio")).toBeVisible();
    await expect.poll(() => recordingParts(next)).toBe(0);
    expect((await api(next, "GET", "attachments")).attachments).toMatchObject([{ memo: name }]);
  });
}

test("a discarded recording leaves nothing behind", async ({ page }) => {
  await recordAWhile(page, page);
  await page.getByRole("button", { name: "Discard" }).click();
  await expect.poll(() => recordingParts(page)).toBe(0);
  await expect(strip(page)).toHaveCount(0);
});

test("a large file that was cut off on its way to a stored note is named at the next start", async ({
  page,
  device,
  host,
}) => {
  const [{ name }] = await seed(page, ["holiday"]);
  await holdUploads(page);
  await richComposer(page);
  await page.getByRole("button", { name: "Edit" }).click();
  await page.getByRole("textbox", { name: "Edit note" }).evaluate((editor) => {
    const clipboardData = new DataTransfer();
    clipboardData.items.add(new File(Array(65).fill(new Blob([new Uint8Array(2 ** 20)])), "film.mov"));
    editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await expect(page.locator("body")).toHaveAttribute("data-sent");
  await page.close();
  const next = await openApp(device, host.url);
  await expect(next.getByRole("alert")).toContainText(/“film.mov” was not stored.*Attach it again/);
  await next.getByRole("button", { name: "Open the note" }).click();
  await expect(next).toHaveURL(`${host.url}#/${name}`);
  expect(await countKept(next, "satchel-uploads", "files")).toBe(0);
});

test("a player seeks", async ({ page }) => {
  const [{ name }] = await seed(page, ["listen"]);
  await store(page, sound("long.wav", 600), name);
  await expect(page.locator("audio")).toHaveJSProperty("duration", 600);
  const reached = await page.locator("audio").evaluate((player) => {
    player.currentTime = 555;
    return new Promise((resolve) => player.addEventListener("seeked", () => resolve(player.currentTime)));
  });
  expect(reached).toBe(555);
});

test("a file that is too large, or finds no room, is named, and the draft stays", async ({ page, host }) => {
  await (await richComposer(page)).fill("kept");
  await composer(page).evaluate((editor) => {
    const clipboardData = new DataTransfer();
    clipboardData.items.add(new File(Array(1025).fill(new Blob([new Uint8Array(2 ** 20)])), "huge.mov"));
    editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await expect(page.getByRole("alert")).toHaveText(/huge.mov.*1 GiB/);
  await page.getByRole("button", { name: "Dismiss" }).click();

  const session = await devtools(page);
  const { usage } = await page.evaluate(() => navigator.storage.estimate());
  await session.send("Storage.overrideQuotaForOrigin", { origin: host.origin, quotaSize: usage + 1_000_000 });
  await attach(page, [sound("big.wav", 800)]);
  await expect(strip(page)).toContainText("Storage is full");
  await session.send("Storage.overrideQuotaForOrigin", { origin: host.origin });
  await page.getByRole("button", { name: "Try big.wav again" }).click();
  await save(page);
  await expect(cards(page)).toContainText(/kept.*big.wav/s);
});

test("uploaded HTML, SVG and XML run no script, opened, framed or loaded as one", async ({ page, device, host }) => {
  const script = "localStorage.hit = 1";
  const xhtml = `<html xmlns="http://www.w3.org/1999/xhtml"><script>${script}</script></html>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="20" height="10"><script>${script}</script></svg>`;
  const [{ name: note }] = await seed(page, ["files"]);
  for (const [name, mimeType, text] of [
    ["a.html", "text/html", xhtml],
    ["b.svg", "image/svg+xml", svg],
    ["c.xml", "text/xml", xhtml],
    ["d.js", "text/javascript", script],
  ]) {
    const url = host.url + filePath(await store(page, { name, mimeType, buffer: Buffer.from(text) }, note));
    const tab = await device.context.newPage();
    await Promise.all([tab.waitForEvent("download"), tab.goto(`${url}?thumbnail=true`).catch(() => {})]);
    await tab.close();
    const loaded = await page.evaluate((src) => {
      document.body.append(Object.assign(document.createElement("iframe"), { src }));
      return new Promise((resolve) =>
        document.body.append(
          Object.assign(document.createElement("script"), {
            src,
            onload: () => resolve(true),
            onerror: () => resolve(false),
          }),
        ),
      );
    }, url);
    expect(loaded).toBe(false);
  }
  await expect.poll(() => naturalSize(page.getByRole("img", { name: "b.svg" }))).toEqual([20, 10]);
  expect(await page.evaluate(() => localStorage.hit)).toBeUndefined();
});

test("a file is added to a stored note, removed, and restored from the trash", async ({ page }) => {
  await seed(page, ["stored"]);
  await richComposer(page);
  await page.getByRole("button", { name: "Edit" }).click();
  await transfer(page.getByRole("textbox", { name: "Edit note" }), "paste", { files: [await photo(page, "a.jpg")] });
  await page.getByRole("button", { name: "Remove a.jpg" }).click();
  await page.getByRole("status").getByRole("button", { name: "Undo" }).click();
  await expect(page.getByRole("textbox", { name: "Edit note" })).toContainText("![a.jpg]");
  await page.getByRole("button", { name: "Remove a.jpg" }).click();
  await expectText(page.getByRole("textbox", { name: "Edit note" }), "stored\n");
  await page.getByRole("link", { name: "Trash" }).click();
  await expect.poll(() => naturalSize(page.getByRole("img", { name: "a.jpg" }))).toEqual([600, 400]);
  await page.getByRole("button", { name: "Actions for a.jpg" }).click();
  await page.getByRole("menuitem", { name: "Restore" }).click();
  await page.getByRole("link", { name: "Notes", exact: true }).click();
  await expect(cards(page).getByRole("img", { name: "a.jpg" })).toBeVisible();
});

test("the library filters, finds unused files, and emptying the trash frees them", async ({ page }) => {
  const [{ name }] = await seed(page, ["note"]);
  await store(page, await photo(page, "used.jpg"), name);
  await store(page, sound("stray.wav", 100));
  await choose(cards(page), "Delete");
  await page.getByRole("button", { name: "Undo" }).click();
  await page.getByRole("link", { name: "Files" }).click();
  const shown = page.locator(".file-link .clip");
  await expect(shown).toHaveText(["stray.wav", "used.jpg"]);
  await page.getByLabel("Show").selectOption("Images");
  await expect(shown).toHaveText(["used.jpg"]);
  await page.getByLabel("Show").selectOption("Unused files");
  await page.getByRole("button", { name: "Actions for stray.wav" }).click();
  await page.getByRole("menuitem", { name: "Delete" }).click();
  await page.getByRole("link", { name: "Trash" }).click();
  await page.getByRole("button", { name: "Empty trash" }).click();
  await page.getByRole("button", { name: "Erase for good" }).click();
  await expect(page.getByText("The trash is empty")).toBeVisible();
  await expect.poll(async () => (await api(page, "GET", "storage")).fileBytes).toBeLessThan(100_000);
});
