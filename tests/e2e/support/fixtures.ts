import { test as base, expect } from "@playwright/test";
import { Device } from "./device.ts";
import { startHost } from "./host.ts";

export { expect };

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

export const test = base.extend({
  deviceOptions: [{}, { option: true }],
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  host: async ({}, use) => {
    const host = await startHost();
    await use(host);
    await host.stop();
    expect(host.requests.filter((url) => /\/(api|file)\//.test(url))).toEqual([]);
  },
  isLight: [false, { option: true, scope: "worker" }],
  sharedDevice: [
    async ({ isLight }, use) => {
      const device = await Device.create({ isLight });
      await use(device);
      await device.dispose();
    },
    { scope: "worker" },
  ],
  device: async ({ sharedDevice: device, deviceOptions }, use) => {
    await device.use(deviceOptions);
    await use(device);
    await device.closeTabs();
    expect(device.errors).toEqual([]);
  },
  /** The app on its first visit, ready to write in. */
  page: async ({ device, host }, use) => use(await openApp(device, host.url)),
});

export async function openApp(device, url) {
  const page = await device.open(url);
  await expect(page.getByRole("main")).toBeVisible();
  await api(page, "GET", "auth/me");
  return page;
}

export const composer = (page) => page.getByRole("textbox", { name: "New note" });
export const cards = (page) => page.getByRole("article");
export const card = (page, text) => cards(page).filter({ hasText: text });
/** The text of each card, without its date and buttons. */
export const bodies = (page) => cards(page).locator(".prose");

/** Of the plain field, or of the rich one that replaces it. */
const editorText = (editor) =>
  editor.evaluate(
    (field) =>
      field.value ??
      [...field.children].map((line) => (line.querySelector(".cm-placeholder") ? "" : line.textContent)).join("\n"),
  );

export async function richComposer(page) {
  await expect(composer(page)).toHaveClass(/cm-content/);
  await composer(page).focus();
  return composer(page);
}

export const expectText = (editor, text) => expect.poll(() => editorText(editor)).toBe(text);

export async function write(page, text) {
  await composer(page).fill(text);
  await composer(page).press("Control+Enter");
  await expectText(composer(page), "");
}

export async function choose(noteCard, action) {
  await noteCard.getByRole("button", { name: "More actions" }).click();
  await noteCard.page().getByRole("menuitem", { name: action, exact: true }).click();
}

/** Calls the API from inside the page, as the UI does. */
export const request = (page, method, path, body) =>
  page.evaluate(
    async ([method, path, body]) => {
      const response = await fetch(`api/v1/${path}`, { method, body: body && JSON.stringify(body) });
      return { status: response.status, json: await response.json() };
    },
    [method, path, body],
  );

export async function api(page, method, path, body) {
  const { status, json } = await request(page, method, path, body);
  expect(status, JSON.stringify(json)).toBe(200);
  return json;
}

/** Stores notes, oldest first. On the timeline it waits for the newest, so that no card moves under a click. */
export async function seed(page, notes) {
  const stored = await page.evaluate(async (notes) => {
    const stored = [];
    for (const note of notes) {
      const body = JSON.stringify(typeof note === "string" ? { content: note } : note);
      stored.push(await (await fetch("api/v1/memos", { method: "POST", body })).json());
    }
    return stored;
  }, notes);
  if (typeof notes.at(-1) === "string" && /^(#\/)?$/.test(new URL(page.url()).hash)) {
    await expect(page.locator(`article a[href="#/${stored.at(-1).name}"]`)).toBeAttached();
  }
  return stored;
}

export async function storedContents(page) {
  const contents = [];
  let token = "";
  do {
    const { memos, nextPageToken } = await api(page, "GET", `memos?pageSize=1000&pageToken=${token}`);
    contents.push(...memos.map((note) => note.content));
    token = nextPageToken;
  } while (token);
  return contents;
}

export async function readyOffline(page) {
  await page.evaluate(() => window.wantOfflineCopy?.());
  await expect(page.getByText("Ready offline")).toBeVisible();
}

/** Only the owner has one. */
export const databaseWorker = (page) => page.workers().find((worker) => /\/main-[^/]+\.js$/.test(worker.url()));

export const devtools = (page) => page.context().newCDPSession(page);

/** A headless browser shows every tab, so hiding one has to be acted. */
export const setHidden = (page, hidden) =>
  page.evaluate((hidden) => {
    Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  }, hidden);

/** Resolves once IndexedDB holds a draft with this text. */
export const draftStored = (page, text) =>
  expect
    .poll(() =>
      page.evaluate(async () => {
        const done = (request) =>
          new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
        const database = await done(indexedDB.open("satchel-drafts"));
        const drafts = await done(database.transaction("drafts").objectStore("drafts").getAll());
        database.close();
        return drafts.map((draft) => draft.content);
      }),
    )
    .toContain(text);
