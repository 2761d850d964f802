import { expectAccessible } from "./support/axe.ts";
import { WHOLE_BROWSER } from "./support/device.ts";
import { api, expect, readyOffline, seed, test } from "./support/fixtures.ts";
import { addCode, addExample, show, startListener, widget } from "./support/scripts.ts";

const addPanel = (page, title, content) => addCode(page, title, "html", content, { widget: "panel" });
const box = (page, title) => page.locator("details").filter({ has: page.getByText(title, { exact: true }) });

async function openWithPanel(page, note) {
  await show(page, note);
  await page.getByRole("button", { name: "Side panel" }).click();
}

test("the word count follows the open note and its changes, offline", async ({ page, host }) => {
  const [one, two] = await seed(page, ["One two three", "你好"]);
  const elements = [{ id: "a", type: "text", x: 0, y: 0, width: 90, height: 20, text: "Two words" }];
  const [drawing] = await seed(page, [{ type: "DRAWING", content: JSON.stringify({ type: "excalidraw", elements }) }]);
  await addExample(page, "Word count");
  await readyOffline(page);
  await host.stop();
  await page.reload();
  const words = widget(page, "Word count").locator("#words");
  await show(page, one);
  await expect(words).toHaveText("3");
  await page.getByRole("button", { name: "Edit", exact: true }).click();
  await page.getByRole("textbox", { name: "Edit note" }).fill("One two three four five");
  await expect(words).toHaveText("5");
  await show(page, drawing);
  await expect(words).toHaveText("2");
  await show(page, two);
  await expect(words).toHaveText("1");
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(words).toHaveCSS("color", "rgb(238, 234, 229)");
  await expectAccessible(page);
});

test("the habit tracker keeps its ticks in the journal, and can draw another note", async ({ page }) => {
  await addExample(page, "Habit tracker");
  const tracker = widget(page, "Habit tracker");
  for (const habit of ["Read", "<b>Walk</b>"]) {
    await tracker.getByLabel("New habit").fill(habit);
    await tracker.getByRole("button", { name: "Add", exact: true }).click();
    await expect(tracker.getByRole("cell", { name: habit, exact: true })).toBeVisible();
  }
  for (const habit of ["Read", "Walk"]) await tracker.getByRole("checkbox", { name: habit }).last().click();
  const ticked = async () =>
    (await api(page, "GET", "search?q=%23done")).memos[0]?.attributes.map(({ value }) => value);
  await expect.poll(ticked).toEqual([expect.stringMatching(/^\d{4}-\d\d-\d\d$/), "Read", "<b>Walk</b>"]);

  const [other] = await seed(page, [{ content: "Its own text" }]);
  await api(page, "POST", `${other.name}/attributes`, { key: "habit", value: "Read" });
  await api(page, "POST", `${other.name}/attributes`, { type: "RELATION", key: "widget", value: "[[Habit tracker]]" });
  await show(page, other);
  await expect(tracker.getByRole("checkbox")).toHaveCount(7);
  await expect(tracker.getByRole("checkbox").last()).toBeChecked();
  await tracker.getByRole("button", { name: "Remove Read" }).click();
  await expect(tracker.getByRole("checkbox")).toHaveCount(0);
});

test("a broken widget shows its error in its own box", async ({ page }) => {
  await addPanel(page, "Throws", "<p>Hi</p>\n<script>\nwidget.onNote(() => missing());\n</script>");
  await addPanel(page, "Misspelt", "<script>let = = 1</script>");
  await addPanel(page, "Asks", '<script>await api.read("users/owner/personalAccessTokens")</script>');
  await addPanel(page, "Floods", "<script>for (let i = 0; i < 2000; i++) api.search()</script>");
  const sound = await addPanel(
    page,
    "Sound",
    "<script>widget.onNote((note) => document.body.append(note.title))</script>",
  );
  await openWithPanel(page, sound);
  await expect(box(page, "Throws").getByRole("alert")).toContainText("ReferenceError: missing is not defined (line 3)");
  await expect(box(page, "Misspelt").getByRole("alert")).toContainText("SyntaxError");
  await expect(box(page, "Asks").getByRole("alert")).toContainText("api.read: note: must be a note");
  await expect(box(page, "Floods").getByRole("alert")).toContainText("too many calls");
  await expect(widget(page, "Sound").locator("body")).toHaveText("Sound");
  await expect(box(page, "Sound").getByRole("alert")).toBeHidden();
});

test.describe("in the whole browser", () => {
  // As people have it: it connects ahead of requests, and gives a sandboxed frame a process of its own.
  test.use({ deviceOptions: WHOLE_BROWSER });

  test("a widget reaches no network, no storage and not the app's page", async ({ page }) => {
    const listener = await startListener();
    const url = `http://${listener.address}/`;
    const callOut = `new RTCPeerConnection({ iceServers: [{ urls: 'stun:${listener.udpAddress}' }], iceCandidatePoolSize: 1 })`;
    const nosy = await addPanel(
      page,
      "Nosy",
      `<img src="${url}"><link rel="stylesheet" href="${url}"><link rel="prefetch" href="${url}"><link rel="preconnect" href="${url}">
       <iframe src="${url}"></iframe><iframe srcdoc="<script>${callOut}</script>"></iframe><form action="${url}"></form>
       <script>
         const tries = {
           fetch: () => fetch("${url}"), api: () => fetch("${new URL("api/v1/auth/me", page.url())}", { mode: "no-cors" }),
           socket: () => new Promise((open, fail) => Object.assign(new WebSocket("ws://${listener.address}"), { onopen: open, onerror: fail })),
           rtc: () => ${callOut}, nested: () => frames[1].RTCPeerConnection, module: () => import("${url}"),
           page: () => top.document.title, holder: () => parent.document.title, popup: () => open("${url}").name,
           leave: () => (top.location = "${url}"), storage: () => localStorage.length, cookie: () => document.cookie,
           database: () => indexedDB.open("x"), files: () => navigator.storage.getDirectory(), allowed: () => api.search(),
         };
         const passed = [];
         for (const [name, attempt] of Object.entries(tries)) try { await attempt(); passed.push(name) } catch {}
         navigator.sendBeacon("${url}");
         document.forms[0].submit();
         await api.create({ content: "#passed " + passed });
         location = "${url}";
       </script>`,
    );
    await openWithPanel(page, nosy);
    await expect(box(page, "Nosy").getByRole("alert")).toContainText("did not answer");
    expect((await api(page, "GET", "search?q=%23passed")).memos).toMatchObject([{ content: "#passed allowed" }]);
    expect(listener.heard).toEqual([]);
    await page.evaluate((url) => void Object.assign(new Image(), { src: url }), url);
    await expect.poll(() => listener.heard).toContain("tcp");
    listener.stop();
  });

  test("a widget in an endless loop is stopped, the app answers meanwhile, and other widgets come back", async ({
    page,
  }) => {
    await addPanel(
      page,
      "Sound",
      "<script>onload = () => widget.onNote((note) => (document.body.textContent = note.title))</script>",
    );
    await openWithPanel(page, await addPanel(page, "Loop", "<script>setTimeout(() => { for (;;); }, 300)</script>"));
    await expect(page.locator('iframe[title="Loop"]')).toBeVisible();
    await page.getByRole("textbox", { name: "Title" }).fill("Still typing");
    await expect(page.getByRole("alert")).toContainText("endless loop");
    await page.keyboard.press("Tab");
    await expect(widget(page, "Sound").locator("body")).toHaveText("Still typing");
    await expect(box(page, "Sound").getByRole("alert")).toBeHidden();
  });
});

test("a widget that hung the page is not started again unasked", async ({ page }) => {
  const note = await addCode(page, "Hung", "html", "<p>drawn</p>", { widget: "body" });
  await page.evaluate((name) => localStorage.setItem("satchel:widgets-starting", name), note.name);
  await show(page, note);
  await expect(page.getByRole("alert")).toContainText("did not finish starting");
  await page.getByRole("button", { name: "Restart" }).click();
  await expect(widget(page, "Hung").getByText("drawn")).toBeVisible();
});
