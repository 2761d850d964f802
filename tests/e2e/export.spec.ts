import { writeFile } from "node:fs/promises";
import { filesOf, notePaths, textAt } from "../api/support/transfer.ts";
import { api, bodies, card, choose, devtools, expect, openApp, readyOffline, seed, test } from "./support/fixtures.ts";
import { startHost } from "./support/host.ts";
import { naturalSize, photo, store } from "./support/media.ts";
import { button, downloadBy, pick, report } from "./support/transfer.ts";

const titled = (title, content) => ({ title, content, createTime: "2024-05-06T07:08:09Z" });

test("an export made offline brings everything to another device", async ({ page, device }) => {
  const [trip, binned] = await seed(page, [titled("Trip", "first draft"), "binned"]);
  await store(page, await photo(page, "view.jpg", { width: 300, height: 200 }), trip.name);
  await api(page, "DELETE", binned.name);
  await readyOffline(page);
  await device.context.setOffline(true);
  await page.getByRole("link", { name: "No backup yet" }).click();
  const archive = await downloadBy(button(page, "Export"));
  await device.context.setOffline(false);
  expect(archive.name).toMatch(/^Satchel backup \d{4}-\d\d-\d\d\.zip$/);
  await expect(page.getByText("It has every note.")).toBeVisible();
  await expect(page.getByRole("link", { name: "Backed up" })).toBeVisible();

  const other = await startHost();
  const fresh = await openApp(device, other.url);
  await fresh.getByRole("link", { name: "Import notes, or a backup" }).click();
  await pick(fresh, "Choose files", archive);
  await expect(report(fresh, archive.name)).toContainText("2 notes added. 1 attachment added.");
  await fresh.getByRole("link", { name: "Go to your notes" }).click();
  await expect(bodies(fresh)).toHaveText(["first draft"]);
  await expect.poll(() => naturalSize(card(fresh, "Trip").getByRole("img"))).toEqual([300, 200]);
  expect((await api(fresh, "GET", "memos?state=DELETED")).memos).toMatchObject([{ name: binned.name }]);
  await other.stop();
});

test("an export needs no room in the browser", async ({ page, host }) => {
  await seed(page, [titled("Precious", "the only copy")]);
  await readyOffline(page);
  await page.goto(`${host.origin}/blank`);
  await (await devtools(page)).send("Storage.overrideQuotaForOrigin", { origin: host.origin, quotaSize: 1000 });
  await page.goto(`${host.url}#/settings/backup`);
  const { buffer } = await downloadBy(button(page, "Export"));
  expect(textAt(filesOf(buffer), "2024/Precious.md")).toContain("the only copy");
});

test("a search and a selection export just their notes, and count as no backup", async ({ page, host }) => {
  await seed(page, [titled("Pear", "fruit"), titled("Plum", "fruit"), titled("Leek", "soup")]);
  await page.goto(`${host.url}#/?q=fruit`);
  const found = await downloadBy(button(page, "Export these notes"));
  expect(notePaths(filesOf(found.buffer))).toEqual(["2024/Pear.md", "2024/Plum.md"]);
  await expect(page.getByText("2 notes exported")).toBeVisible();

  await choose(card(page, "Plum"), "Select");
  const selected = await downloadBy(button(page, "Export"));
  expect(notePaths(filesOf(selected.buffer))).toEqual(["2024/Plum.md"]);
  expect((await api(page, "GET", "backup")).lastBackupTime).toBeFalsy();
});

test("one note is saved as Markdown, or as a page that needs nothing else", async ({ page, device }, testInfo) => {
  const content = "**bold** $x^2$ <img src=x onerror=alert(1)>\n\n```mermaid\ngraph TD; Start-->End\n```";
  const [note] = await seed(page, [titled("A <b>title</b>?", content)]);
  await choose(card(page, "bold"), "Export");
  const markdown = await downloadBy(button(page, "Save .md"));
  expect(markdown.name).toMatch(/^A .*title.*\.md$/);
  expect(markdown.buffer.toString()).toContain(content);

  await store(page, await photo(page, "view.jpg", { width: 900, height: 700 }), note.name);
  await expect(card(page, "bold").getByRole("img", { name: "view.jpg" })).toBeAttached();
  await choose(card(page, "bold"), "Export");
  const { name, buffer } = await downloadBy(button(page, "Save .html"));
  expect(buffer.toString()).not.toMatch(/<script|onerror/);
  await writeFile(testInfo.outputPath("note.html"), buffer);
  const saved = await device.open(`file://${testInfo.outputPath("note.html")}`);
  expect(name).toMatch(/^A [^<>?]*\.html$/);
  await expect(saved.getByRole("heading", { level: 1 })).toHaveText("A <b>title</b>?");
  await expect(saved.locator("math")).toBeVisible();
  await expect(saved.locator(".diagram :is(svg, img)")).toBeVisible();
  expect(await naturalSize(saved.getByRole("img", { name: "view.jpg" }))).toEqual([900, 700]);
});
