import { readFile, writeFile } from "node:fs/promises";
import { PASSWORD } from "../api/support/client.ts";
import { filesOf, notePaths } from "../api/support/transfer.ts";
import { request } from "../e2e/support/fixtures.ts";
import { startHost } from "../e2e/support/host.ts";
import { photo, store } from "../e2e/support/media.ts";
import { spawnServer } from "../server/support/command.ts";
import { api, expect, openApp, test } from "./support/fixtures.ts";
import {
  expectNotes,
  expectTexts,
  expectToSee,
  expectWidths,
  fillIn,
  find,
  goTo,
  pick,
  press,
  write,
} from "./support/page.ts";

const PASSPHRASE = "correct horse battery";

test("notes are written, edited, found, tagged, illustrated and filed", async ({ page }, testInfo) => {
  await expectToSee(page, "Write your first note");
  await write(page, "Ramen #trip/japan in Łódź");
  await expectNotes(page).toEqual(["Ramen #trip/japan in Łódź"]);
  await press(page, "Edit");
  await write(page, ", **twice**", "Edit note");
  await expectTexts(page, "article .prose strong").toEqual(["twice"]);

  await writeFile(testInfo.outputPath("view.jpg"), (await photo(page, "view.jpg", { turned: true })).buffer);
  await press(page, "Attach");
  await pick(page, "Choose files", testInfo.outputPath("view.jpg"));
  await write(page, "A view");
  await expectWidths(page, "article img").toEqual([400]);
  await press(page, "", "article img");
  await expectWidths(page, "dialog img").toContain(800);
  await page.keyboard.press("Escape");

  await press(page, "", "[type=search]");
  await page.keyboard.type("lodz");
  await expectTexts(page, "article mark").toEqual(["Łódź"]);
  await press(page, "Notes");
  await expectNotes(page).toHaveLength(2);
  await press(page, "trip 1");
  await expectNotes(page).toEqual(["Ramen #trip/japan in Łódź, twice"]);

  await press(page, "More actions");
  await press(page, "File in the tree…");
  await press(page, "The top of the tree");
  await press(page, "", "[role=treeitem]");
  await expectTexts(page, "[role=treeitem][aria-selected=true]").toEqual([expect.stringContaining("Ramen")]);
});

test("a second tab writes through the first, and takes over when that closes", async ({ firefox, host, page }) => {
  const second = await openApp(firefox, host.url);
  await write(second, "one");
  await expectNotes(page).toEqual(["one"]);
  await page.bringToFront();
  await write(page, "two");
  await expectNotes(second).toEqual(["two", "one"]);
  await page.close();
  await second.bringToFront();
  await write(second, "three");
  await expectNotes(second).toEqual(["three", "two", "one"]);
});

test("a title that is being typed outlasts a reload, and its last save does not reach the host", async ({
  host,
  page,
}) => {
  await goTo(page, (await api(page, "POST", "memos?fileUnder=root", { title: "Untitled" })).name);
  for (const Title of ["Dune", "Emma"]) {
    await fillIn(page, { Title });
    await page.reload();
    await expectTexts(page, "title").toEqual([`${Title} · Satchel`]);
  }
  expect(host.requests.join()).not.toContain("/api/");
});

test("an export is downloaded, and imported on another device", async ({ firefox, page }) => {
  const { name } = await api(page, "POST", "memos", {
    title: "Trip",
    content: "Went",
    createTime: "2024-05-06T07:08:09Z",
  });
  await store(page, await photo(page, "view.jpg", { width: 300, height: 200 }), name);
  await goTo(page, "settings/backup");
  await press(page, "Export");
  await expectToSee(page, "It has every note.");
  const archive = await firefox.downloaded(/^Satchel backup [\d-]+\.zip$/);
  expect(notePaths(filesOf(await readFile(archive)))).toEqual(["2024/Trip.md"]);

  const other = await startHost();
  const fresh = await openApp(firefox, other.url);
  await press(fresh, "Import notes, or a backup");
  await pick(fresh, "Choose files", archive);
  await expectToSee(fresh, "1 note added. 1 attachment added.");
  await press(fresh, "Go to your notes");
  await expectNotes(fresh).toEqual(["Went"]);
  await expectWidths(fresh, "article img").toEqual([300]);
  await other.stop();
});

test("a tab keeps the service worker awake while a request is under way", async ({ host, page }) => {
  await page.evaluate(() => {
    const { postMessage } = ServiceWorker.prototype;
    ServiceWorker.prototype.postMessage = function (...message) {
      window.isKeptAwake ||= message[0].type === "stay-awake";
      postMessage.apply(this, message);
    };
  });
  const release = host.hold(/\/api\//);
  const linking = request(page, "POST", "sync:link", { serverUrl: host.origin, token: "any" });
  await expect.poll(() => page.evaluate(() => window.isKeptAwake)).toBe(true);
  release();
  expect((await linking).json.details).toEqual([{ reason: "NOT_A_SERVER" }]);
  // These were meant for the host.
  host.requests.length = 0;
});

test("a device links to a server, and notes and files go both ways", async ({ page }, testInfo) => {
  const server = await spawnServer(["--data", testInfo.outputPath("data")]);
  try {
    const ann = await server.signUp("ann");
    const picture = await ann.upload("view.jpg", (await photo(page, "view.jpg", { width: 300, height: 200 })).buffer);
    await ann.create({ content: "From the server", attachments: [picture], createTime: "2020-01-01T00:00:00Z" });
    await goTo(page, "settings/sync");
    await fillIn(page, { "Server address": server.origin, Username: "ann", Password: PASSWORD });
    await press(page, "Link this device");
    await expectToSee(page, "Synced");
    await press(page, "Notes");
    await expectWidths(page, "article img").toEqual([300]);
    await write(page, "From Firefox");
    await expect.poll(() => ann.contents("memos")).toEqual(["From Firefox", "From the server"]);
    await ann.create("Live");
    await expectNotes(page).toContain("Live");
  } finally {
    await server.stop();
  }
});

test("after a restart with the host gone, a protected note, a script, a diagram and a drawing work", async ({
  firefox,
  host,
  page,
}) => {
  await page.evaluate(() => window.wantOfflineCopy());
  await write(page, "Dear diary");
  await press(page, "More actions");
  await press(page, "Protect…");
  await fillIn(page, { Passphrase: PASSPHRASE, "The same again": PASSPHRASE });
  for (const button of ["Set up", "I have kept it", "Protect"]) await press(page, button);
  await expectTexts(page, "article").toEqual([expect.stringContaining("Protected")]);
  await expectToSee(page, "Ready offline");
  await host.stop();
  await firefox.restart();

  const tab = await openApp(firefox, host.url);
  await expectToSee(tab, "Locked note");
  await press(tab, "Unlock");
  await fillIn(tab, { Passphrase: `${PASSPHRASE}\n` });
  await expectNotes(tab).toEqual(["Dear diary"]);

  const script = await api(tab, "POST", "memos", { type: "CODE", language: "js", content: "return 6 * 7;" });
  expect(await api(tab, "POST", `${script.name}:run`, {})).toMatchObject({ result: 42 });

  await api(tab, "POST", "memos", { content: "```mermaid\nflowchart LR\n  A --> B\n```" });
  await find(tab, ".diagram img");
  await expectWidths(tab, ".diagram img").not.toEqual([0]);

  const drawing = await api(tab, "POST", "memos", { type: "DRAWING" });
  await goTo(tab, drawing.name);
  await press(tab, "Draw something…");
  await find(tab, ".drawing-board[aria-busy=false]");
  await tab.keyboard.press("r");
  await tab.mouse.move(400, 250);
  await tab.mouse.down();
  await tab.mouse.move(560, 350, { steps: 3 });
  await tab.mouse.up();
  await press(tab, "Done");
  await find(tab, "img.drawing-picture[aria-busy=false]");
  expect(JSON.parse((await api(tab, "GET", drawing.name)).content).elements).toMatchObject([{ type: "rectangle" }]);
  await press(tab, "Save as SVG");
  expect(await readFile(await firefox.downloaded(/\.svg$/), "utf8")).toContain("<path");
});
