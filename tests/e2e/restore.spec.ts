import { MIGRATIONS, migrate } from "../../worker/core/migrations/migrate.ts";
import { coreWith, DAY, startCore } from "../api/support/core.ts";
import { openDatabase } from "../api/support/database.ts";
import { exportZip } from "../api/support/transfer.ts";
import { expectAccessible } from "./support/axe.ts";
import { api, bodies, expect, openApp, seed, storedContents, test, write } from "./support/fixtures.ts";
import { plantDatabase } from "./support/pool.ts";
import { button, downloadBy, fileOf, openBackupPage, pick, report } from "./support/transfer.ts";

const contentsOf = (bytes) => {
  // A database in memory cannot have a log.
  const { sql } = openDatabase(Uint8Array.from(bytes).fill(1, 18, 20));
  return sql.all("SELECT content FROM note_bodies ORDER BY note_id").map(({ content }) => content);
};

async function restore(page, file) {
  await pick(page, "Choose a database", file);
  await button(page.getByRole("dialog"), "Restore").click();
}

async function chooseForSnapshot(page, name) {
  await button(page, "Snapshot actions").first().click();
  return page.getByRole("menuitem", { name });
}

async function damage(page, host) {
  const bytes = (await coreWith("precious")).database.bytes().fill(0x55, 0, 200);
  await plantDatabase(page, host, bytes);
  await page.goto(host.url);
  await expect(page.getByRole("heading", { name: "The database is damaged" })).toBeVisible();
  return bytes;
}

test("a downloaded database is restored in every tab, and the snapshot leads back", async ({ page, device, host }) => {
  await seed(page, ["before"]);
  await openBackupPage(page);
  const database = await downloadBy(button(page, "Download"));
  expect(contentsOf(database.buffer)).toEqual(["before"]);
  const other = await openApp(device, host.url);
  await write(other, "after");
  await expect(bodies(other)).toHaveText(["after", "before"]);

  await restore(page, database);
  await expect(page.getByText("Your notes are restored.")).toBeVisible();
  await expect(bodies(other)).toHaveText(["before"]);
  await write(other, "since");
  await expect(bodies(other)).toHaveText(["since", "before"]);

  await (await chooseForSnapshot(page, "Restore")).click();
  await button(page.getByRole("dialog"), "Restore").click();
  await expect(bodies(other)).toHaveText(["after", "before"]);
  await expect(page.getByText("Snapshot from before a restore")).toHaveCount(2);
  expect((await api(page, "POST", "storage:check")).ok).toBe(true);
});

test("a file that fails the check is refused with its cause, and nothing changes", async ({ page }) => {
  await seed(page, ["mine"]);
  await openBackupPage(page);
  const [core, foreign] = [await coreWith("theirs"), openDatabase()];
  foreign.sql.script("CREATE TABLE other (x)");
  const whole = core.database.bytes();
  const { rootpage } = core.sql.get("SELECT rootpage FROM sqlite_schema WHERE name = 'notes'");
  const { page_size: pageSize } = core.sql.get("PRAGMA page_size");
  const archive = await exportZip(core);
  core.sql.script("PRAGMA user_version = 999");
  for (const [bytes, cause] of [
    ["just some text", "not an SQLite database"],
    [archive, "use Import"],
    [whole.subarray(0, 5000), "cut short"],
    [whole.subarray(0, 4 * pageSize), /damaged|cannot be read/],
    [whole.slice().fill(0x55, (rootpage - 1) * pageSize, rootpage * pageSize), /damaged|cannot be read/],
    [foreign.bytes(), /not .*Satchel/],
    [core.database.bytes(), /newer/],
  ]) {
    await restore(page, fileOf("notes.db", bytes));
    await expect(page.getByRole("dialog").getByRole("alert")).toContainText(cause);
    await page.keyboard.press("Escape");
  }
  expect(await storedContents(page)).toEqual(["mine"]);
  expect((await api(page, "GET", "snapshots")).snapshots).toEqual([]);
});

test("a snapshot is taken before a migration", async ({ page, host }) => {
  const old = openDatabase();
  migrate(old.sql, MIGRATIONS.slice(0, -1));
  await plantDatabase(page, host, old.bytes());
  await page.goto(`${host.url}#/settings/backup`);
  await expect(page.getByText("Snapshot from before an update")).toBeVisible();
  const { buffer } = await downloadBy(await chooseForSnapshot(page, "Download"));
  expect(buffer.readUInt32BE(60)).toBe(MIGRATIONS.length - 1);
  await page.reload();
  expect((await api(page, "GET", "snapshots")).snapshots).toHaveLength(1);
});

test("the damaged screen gives the raw file, and goes back to the last snapshot", async ({ page, host }) => {
  await seed(page, ["in the snapshot"]);
  await openBackupPage(page);
  await restore(page, fileOf("empty.db", startCore().database.bytes()));
  await expect(page.getByText("Your notes are restored.")).toBeVisible();
  const damaged = await damage(page, host);
  await expect(button(page, "Restore it")).toBeVisible();
  await expectAccessible(page);
  expect((await downloadBy(button(page, "Download"))).buffer.equals(damaged)).toBe(true);
  await button(page, "Restore it").click();
  await expect(bodies(page)).toHaveText(["in the snapshot"]);
});

test("the damaged screen leads to an import, and the damaged file is kept", async ({ page, host }) => {
  const damaged = await damage(page, host);
  await button(page, "Start and import").click();
  await pick(page, "Choose files", fileOf("backup.zip", await exportZip(await coreWith("from the backup"))));
  await expect(report(page, "backup.zip")).toContainText("1 note added.");
  expect((await downloadBy(await chooseForSnapshot(page, "Download"))).buffer.equals(damaged)).toBe(true);
});

test("changes that have gone a week without a backup bring one reminder", async ({ page, host }) => {
  const core = startCore({ now: () => Date.now() - 8 * DAY * 1000 });
  await core.create("written eight days ago");
  await plantDatabase(page, host, core.database.bytes());
  await page.goto(host.url);
  const reminder = page.getByText("Some notes have gone a week without a backup.");
  await expect(reminder).toBeVisible();
  await page.reload();
  await expect(page.getByRole("link", { name: "No backup yet" })).toBeVisible();
  await expect(reminder).toHaveCount(0);
});
