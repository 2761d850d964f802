import { join } from "node:path";
import { PASSWORD } from "../api/support/client.ts";
import { expectAccessible } from "./support/axe.ts";
import { WHOLE_BROWSER } from "./support/device.ts";
import {
  api,
  card,
  cards,
  choose,
  composer,
  draftStored,
  expect,
  expectText,
  openApp,
  richComposer,
} from "./support/fixtures.ts";
import { attach, photo, store } from "./support/media.ts";
import { browserStorage, filesWith } from "./support/scan.ts";
import { fillIn, openSignedIn, press, test } from "./support/server.ts";

test.use({ deviceOptions: WHOLE_BROWSER });

const PASSPHRASE = "correct horse battery";
/** Of a note that was plain at first, and of one that never was. */
const [OLD, NEW] = ["zqxoldmarker", "zqxnewmarker"];

const dialog = (page, name) => page.getByRole("dialog", { name });
const editor = (page) => page.getByRole("textbox", { name: "Edit note" });
const textFile = (marker) => ({
  name: `${marker}.txt`,
  mimeType: "text/plain",
  buffer: Buffer.from(`bytes ${marker}`),
});

async function unlock(page) {
  await press(cards(page).first(), "Unlock");
  await fillIn(page, { Passphrase: PASSPHRASE });
  await page.keyboard.press("Enter");
}

async function openSecret(page) {
  await api(page, "POST", "vault:setup", { passphrase: PASSPHRASE });
  const { name } = await api(page, "POST", "memos?fileUnder=root", {
    title: "Diary",
    content: "Dear diary",
    protected: true,
  });
  await page.evaluate((name) => (location.hash = `#/${name}`), name);
  await expect(card(page, "Dear diary")).toBeVisible();
  return name;
}

test("no plain text stays on the device or the server", async ({ device, page, server }) => {
  const ann = await server.signUp("ann");
  await api(page, "POST", "sync:link", {
    serverUrl: server.origin,
    username: "ann",
    password: PASSWORD,
    deviceName: "Laptop",
  });
  const profile = join(device.profile, "Default");
  const opfs = join(profile, "File System");

  await composer(page).fill(`A first text ${OLD} that is long enough to be kept`);
  await draftStored(page, `A first text ${OLD} that is long enough to be kept`);
  await composer(page).press("Control+Enter");
  await expect(card(page, OLD)).toBeVisible();
  const [{ name }] = (await api(page, "GET", "memos")).memos;
  await api(page, "PATCH", name, { title: `Title ${OLD}`, content: `#${OLD}` });
  await api(page, "POST", `${name}/attributes`, { key: "mood", value: OLD });
  await store(page, textFile(OLD), name);
  const picture = await photo(page, `${OLD}.jpg`);
  await store(page, picture, name);
  const image = card(page, OLD).getByAltText(picture.name);
  await expect(image).not.toHaveJSProperty("naturalWidth", 0);
  const thumbnail = Buffer.from(
    await image.evaluate(async ({ src }) => [...new Uint8Array(await (await fetch(src)).arrayBuffer())]),
  );
  const pictures = [picture.buffer, thumbnail].map((bytes) =>
    bytes.subarray(bytes.length >> 1, (bytes.length >> 1) + 64),
  );
  expect((await api(page, "GET", `${name}/revisions`)).revisions).not.toEqual([]);
  await api(page, "POST", "sync:run", {});
  for (const marker of [OLD, ...pictures]) expect(await filesWith(opfs, marker)).not.toEqual([]);
  expect(await filesWith(server.data, OLD)).not.toEqual([]);

  await test.step("protect it", async () => {
    await choose(card(page, OLD), "Protect…");
    await fillIn(page, { Passphrase: PASSPHRASE, "The same again": PASSPHRASE });
    await expectAccessible(page);
    await press(page, "Set up");
    await expect(dialog(page, "Your recovery key")).toBeVisible();
    await expectAccessible(page);
    await press(page, "I have kept it");
    await expect(dialog(page, "Protect this note?")).toContainText("cannot be recalled");
    await expectAccessible(page);
    await press(page, "Protect");
    await expect(card(page, OLD)).toContainText("Protected");
  });

  await test.step("write, search and open one that is protected from its first key", async () => {
    await press(page, "Protect this note");
    await (await richComposer(page)).fill(`Saved ${NEW}`);
    await attach(page, textFile(NEW));
    await press(page, "Save");
    await page.getByRole("searchbox").fill(NEW);
    await expect(cards(page)).toHaveCount(1);
    await cards(page).locator("time").click();
    await expect(page).toHaveTitle(/^Protected note/);
    await page.getByRole("link", { name: "Notes", exact: true }).click();
    await composer(page).fill(`Pending ${NEW}`);
    await expect.poll(() => browserStorage(page)).toContain("sealed");
  });

  await api(page, "POST", "sync:run", {});
  expect((await ann.get("memos")).memos).toMatchObject([{ locked: true }, { locked: true }]);
  await expect.poll(async () => (await api(page, "GET", "vault")).isWiping).toBe(false);
  expect(await browserStorage(page)).not.toMatch(new RegExp(`${OLD}|${NEW}`));
  expect(await filesWith(opfs, OLD, NEW, PASSPHRASE, ...pictures)).toEqual([]);
  await expect.poll(() => filesWith(server.data, OLD, NEW, PASSPHRASE, ...pictures)).toEqual([]);

  await test.step("the draft outlasts a reload, and the server's page stays locked", async () => {
    await page.reload();
    await expect(cards(page)).toHaveText([/Locked note/, /Locked note/]);
    await unlock(page);
    await expectText(composer(page), `Pending ${NEW}`);
    const served = await openSignedIn(device, server, "ann");
    await cards(served).first().getByRole("link", { name: "Unlock…" }).click();
    await expect(served.getByRole("button", { name: "Use offline on this device" })).toBeVisible();
  });

  // Closing makes the browser write its history and sessions.
  await device.context.close();
  expect(await filesWith(profile, OLD, NEW, PASSPHRASE)).toEqual([]);
});

test("tabs unlock and lock together, whichever owns the database", async ({ device, host, page: owner }) => {
  const name = await openSecret(owner);
  await press(owner, "Lock protected notes");
  const second = await openApp(device, `${host.url}#/${name}`);
  await press(second, "Unlock");
  await expect(dialog(second, "Unlock protected notes")).toBeVisible();
  await expectAccessible(second);
  await unlock(owner);
  for (const tab of [owner, second]) await expect(card(tab, "Dear diary")).toBeVisible();
  await expect(second.getByRole("dialog")).toBeHidden();

  await owner.close();
  expect(await api(second, "GET", name)).toMatchObject({ content: "Dear diary" });
  const third = await openApp(device, `${host.url}#/${name}`);
  await expect(card(third, "Dear diary")).toBeVisible();
  await press(second, "Lock protected notes");
  for (const tab of [second, third]) {
    await expect(cards(tab)).toContainText("Locked note");
    expect(await tab.content()).not.toMatch(/diary/i);
  }
});

test("a note that was open during a sleep shows as locked, and keeps its last words", async ({ page }) => {
  const name = await openSecret(page);
  await press(page, "Edit");
  await expect(editor(page)).toHaveClass(/cm-content/);
  await page.keyboard.type(", today");
  const shown = await page.evaluate(async () => {
    const now = Date.now;
    Date.now = Object.assign(() => now() + 11 * 60_000, { before: now });
    document.dispatchEvent(new Event("visibilitychange"));
    await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve)));
    return document.documentElement.textContent + [...document.querySelectorAll("textarea")].map(({ value }) => value);
  });
  expect(shown).not.toMatch(/diary/i);
  await expect(page.getByLabel("Passphrase", { exact: true })).toBeFocused();
  await page.keyboard.type(" and a few keys more");
  await page.keyboard.press("Escape");
  await expect(cards(page)).toContainText("Locked note");
  await expect(page).toHaveTitle(/^Locked note/);
  await expect(page.getByRole("textbox")).toBeHidden();
  await expect.poll(async () => (await api(page, "GET", "vault")).state).toBe("LOCKED");

  await page.evaluate(() => Object.assign(Date, { now: Date.now.before }));
  await unlock(page);
  await expect(card(page, "Dear diary, today")).toBeVisible();
  await expect
    .poll(() => api(page, "GET", name))
    .toMatchObject({ title: "Diary", content: "Dear diary, today", state: "NORMAL" });
});
