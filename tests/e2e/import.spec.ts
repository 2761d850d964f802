import { mkdir, readFile, utimes, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { encodeAs, zipOf } from "../api/support/transfer.ts";
import { expectAccessible } from "./support/axe.ts";
import {
  api,
  bodies,
  card,
  choose,
  devtools,
  expect,
  openApp,
  seed,
  storedContents,
  test,
} from "./support/fixtures.ts";
import { builtFile } from "./support/host.ts";
import { naturalSize, photo, transfer } from "./support/media.ts";
import { button, fileOf, openBackupPage, pick, report } from "./support/transfer.ts";

const MANY = 1000;
const PARSER = builtFile("/assets/worker/parse-worker");
const WRITTEN = new Date("2021-02-03T04:05:06Z");

const manyNotes = (length = MANY) =>
  fileOf("many.zip", zipOf(Object.fromEntries(Array.from({ length }, (_, n) => [`${n}.md`, `Note ${n}`]))));
const noteCount = async (page) => (await api(page, "GET", "storage")).noteCount;

function stallParser() {
  const { postMessage } = self;
  self.channel = new BroadcastChannel("resume");
  const resumed = new Promise((resolve) => (self.channel.onmessage = resolve));
  let answers = 0;
  self.postMessage = (...answer) =>
    ++answers <= 5 ? postMessage(...answer) : resumed.then(() => postMessage(...answer));
}

/** It gets part of the way, however quick the machine, and goes on when the result is called. */
async function startStallingImport(page, host) {
  const body = `(${stallParser})();${await readFile(`dist${PARSER}`, "utf8")}`;
  host.overrides.set(PARSER, { type: "text/javascript", body });
  await openBackupPage(page);
  await pick(page, "Choose files", manyNotes());
  await expect(report(page, "many.zip")).toContainText(/[1-9]\d* of 1,000 files/);
  return () => page.evaluate(() => new BroadcastChannel("resume").postMessage(null));
}

async function writeVault(page, folder) {
  const files = {
    ".obsidian/app.json": "{}",
    "Trips/Café.md": "---\nrating: 7\ntags: [travel]\n---\nA view: ![[view.jpg]]",
    "Files/view.jpg": (await photo(page, "view.jpg", { width: 300, height: 200 })).buffer,
    "Plan.xlsx": "cells",
  };
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), content);
    await utimes(join(folder, path), WRITTEN, WRITTEN);
  }
  return folder;
}

test("a picked vault comes in with a report, and Undo takes it out again", async ({ page }, testInfo) => {
  await seed(page, ["mine"]);
  await openBackupPage(page);
  await pick(page, "Choose a folder", await writeVault(page, testInfo.outputPath("Vault")));
  const vault = report(page, "Vault");
  await expect(vault).toContainText("1 note added. 1 attachment added.");
  await expect(vault).toContainText("Obsidian vault");
  await expect(vault.getByRole("definition")).toHaveText(["Vault/Plan.xlsx"]);
  await expectAccessible(page);
  expect((await api(page, "GET", "memos")).memos[1]).toMatchObject({
    title: "Café",
    sourcePath: "Vault/Trips/Café.md",
    createTime: "2021-02-03T04:05:06Z",
    tags: ["travel"],
  });

  await page.getByRole("link", { name: "Go to your notes" }).click();
  await expect.poll(() => naturalSize(card(page, "Café").locator(".prose img"))).toEqual([300, 200]);
  await openBackupPage(page);
  await button(page, "Undo this import").click();
  await button(page, "Undo the import").click();
  await expect(vault).toContainText("Undone.");
  expect(await storedContents(page)).toEqual(["mine"]);
  expect((await api(page, "GET", "attachments")).attachments).toEqual([]);
});

test("a dropped folder is imported, and a second time adds nothing", async ({ page }, testInfo) => {
  await openBackupPage(page);
  const data = { items: [], files: [await writeVault(page, testInfo.outputPath("Vault"))], dragOperationsMask: 1 };
  const session = await devtools(page);
  for (const outcome of ["1 note added. 1 attachment added.", "Nothing was added. 1 note was here already."]) {
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: 700, y: 300, data });
    }
    await expect(report(page, "Vault")).toContainText(outcome);
  }
});

test("loose files come in together, and a guessed encoding is owned up to", async ({ page }) => {
  const russian = "Сегодня на встрече мы обсудили новый проект и его сроки.";
  await openBackupPage(page);
  const files = [fileOf("old.txt", encodeAs("windows-1251", russian)), fileOf("new.md", "Plain")];
  await transfer(page.getByRole("main"), "drop", { files });
  await expect(report(page, "2 files")).toContainText(/2 notes added.*windows-1251.*old\.txt/i);
  expect((await storedContents(page)).sort()).toEqual(["Plain", russian]);
});

test("a ZIP that is cut short, or too large for the space left, is refused with its cause", async ({ page, host }) => {
  await seed(page, ["mine"]);
  await openBackupPage(page);
  await pick(page, "Choose files", fileOf("cut.zip", zipOf({ "a.md": "text" }).subarray(0, 60)));
  await expect(report(page, "cut.zip")).toContainText("cut short");

  const { usage } = await page.evaluate(() => navigator.storage.estimate());
  const quota = { origin: host.origin, quotaSize: usage + 20e6 };
  await (await devtools(page)).send("Storage.overrideQuotaForOrigin", quota);
  await pick(page, "Choose files", fileOf("large.zip", zipOf({ "a.md": "text", "b.bin": new Uint8Array(40e6) })));
  await expect(report(page, "large.zip")).toContainText("too little space");
  expect(await storedContents(page)).toEqual(["mine"]);
});

test("Cancel stops an import, and what came in until then can be undone", async ({ page, host }) => {
  const resume = await startStallingImport(page, host);
  await button(page, "Cancel").click();
  await expect(report(page, "many.zip")).toContainText(/Cancelled after \d+ of 1,000 files/);
  await resume();
  expect(await noteCount(page)).toBeLessThan(MANY);
  await button(page, "Undo this import").click();
  await button(page, "Undo the import").click();
  await expect(report(page, "many.zip")).toContainText("Undone.");
  expect(await noteCount(page)).toBe(0);
});

test("an import whose tab closes is finished by the next, with no note twice", async ({ page, device, host }) => {
  await startStallingImport(page, host);
  await page.close();
  host.overrides.delete(PARSER);
  const next = await openApp(device, `${host.url}#/settings/backup`);
  await expect(report(next, "many.zip")).toContainText("1,000 notes added.");
  expect(await noteCount(next)).toBe(MANY);
});

test("a large import goes on without its parser, if that does not load", async ({ device, host }) => {
  const body = 'new BroadcastChannel("tried").postMessage(null); throw new Error("No parser.");';
  host.overrides.set(PARSER, { type: "text/javascript", body });
  const page = await openApp(device, `${host.url}#/settings/backup`);
  await page.evaluate(() => {
    window.channel = Object.assign(new BroadcastChannel("tried"), { onmessage: () => (window.wasTried = true) });
  });
  await pick(page, "Choose files", manyNotes(400));
  await expect(report(page, "many.zip")).toContainText("400 notes added.");
  expect(await page.evaluate(() => window.wasTried)).toBe(true);
  device.errors = device.errors.filter((message) => message !== "No parser.");
});

test("front matter that cannot become attributes is shown on the note, and can be edited", async ({ page }) => {
  await openBackupPage(page);
  await pick(page, "Choose files", fileOf("Dune.md", "---\nauthor: Frank Herbert # sic\n---\nSand."));
  await page.getByRole("link", { name: "Go to your notes" }).click();
  await expect(bodies(page)).toHaveText(["Sand."]);
  await expect(page.getByRole("definition")).toHaveText(["Frank Herbert # sic"]);
  await choose(card(page, "Sand."), "Title, date and place");
  await page.getByRole("textbox", { name: "Properties" }).fill("author: Herbert\nyear: 1965");
  await button(page.getByRole("dialog"), "Save").click();
  await expect(page.getByRole("definition")).toHaveText(["Herbert", "1965"]);
});
