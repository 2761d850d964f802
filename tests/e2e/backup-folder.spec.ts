import { api, expect, seed, test } from "./support/fixtures.ts";
import { photo, store } from "./support/media.ts";
import { button, openBackupPage } from "./support/transfer.ts";

/** No test can work the system's picker. A folder in OPFS has the same interface as the one that it gives. */
async function chooseFolder(page, existing = []) {
  await page.evaluate(async (existing) => {
    const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle("Documents", { create: true });
    for (const name of existing) await folder.getFileHandle(name, { create: true });
    window.showDirectoryPicker = async () => folder;
  }, existing);
  await openBackupPage(page);
  await button(page, "Choose where").click();
}

/** The text of every file but the records, by its path. */
const folderFiles = (page) =>
  page.evaluate(async () => {
    const files = {};
    async function read(folder, path) {
      for await (const [name, handle] of folder) {
        if (handle.kind === "file") files[path + name] = await (await handle.getFile()).text();
        else if (name !== "_satchel") await read(handle, `${path}${name}/`);
      }
    }
    const root = await (await navigator.storage.getDirectory()).getDirectoryHandle("Documents");
    // A file may be replaced while it is being read.
    return read(root, "").then(
      () => files,
      () => ({}),
    );
  });

test("a backup folder follows the notes, and leaves other files alone", async ({ page }) => {
  const [note] = await seed(page, [{ title: "Plan", content: "first", createTime: "2024-05-06T07:08:09Z" }]);
  await store(page, await photo(page, "view.jpg"), note.name);
  await chooseFolder(page, ["tax.pdf"]);
  await expect(page.getByText("“Documents/Satchel backup” is up to date.")).toBeVisible();
  await expect(page.getByText("It has every note.")).toBeVisible();

  await page.reload();
  await api(page, "PATCH", note.name, { title: "Better plan", content: "second" });
  await expect
    .poll(() => folderFiles(page))
    .toEqual({
      "tax.pdf": "",
      "Satchel backup/2024/Better plan.md": expect.stringMatching(/second$/),
      "Satchel backup/2024/attachments/view.jpg": expect.stringContaining("JFIF"),
    });
  await button(page, "Stop").click();
  await expect(button(page, "Choose where")).toBeVisible();
  expect(Object.keys(await folderFiles(page))).toHaveLength(3);
});

test("a lapsed permission is announced, and Allow lets the folder catch up", async ({ page, host }) => {
  await chooseFolder(page);
  await expect(page.getByText("“Documents” is up to date.")).toBeVisible();
  const setPermission = (state) =>
    page.workers()[0].evaluate((state) => (FileSystemHandle.prototype.queryPermission = async () => state), state);
  await setPermission("prompt");
  await page.goto(`${host.url}#/`);
  await seed(page, ["written meanwhile"]);
  await expect(page.getByRole("link", { name: "Backups are paused" })).toBeVisible();
  await expect(page.getByText("Backups are paused until you allow the folder again.")).toBeVisible();

  await page.exposeFunction("grant", () => setPermission("granted").then(() => "granted"));
  await page.evaluate(
    () => void Object.assign(FileSystemHandle.prototype, { requestPermission: () => window.grant() }),
  );
  await button(page, "Allow").click();
  await expect(page.getByRole("link", { name: "Backed up" })).toBeVisible();
  await expect.poll(async () => Object.values(await folderFiles(page)).join()).toContain("written meanwhile");
});
