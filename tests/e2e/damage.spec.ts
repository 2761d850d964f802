import { coreWith } from "../api/support/core.ts";
import { flipped, hashOf, pageWith, withBitFlipped, withPageZeroed } from "../api/support/damage.ts";
import { expectAccessible } from "./support/axe.ts";
import { api, expect, request, test } from "./support/fixtures.ts";
import { store } from "./support/media.ts";
import { plantDatabase } from "./support/pool.ts";
import { damageOnDevice, readOnDevice } from "./support/stored-files.ts";
import { button, downloadBy, fileOf, openBackupPage, pick, report } from "./support/transfer.ts";
import { goTo } from "./support/tree.ts";

const PROBLEM = "The file of “scan.txt” is damaged: its bytes have changed.";

test("a flipped bit on OPFS is named, keeps an export from counting, and is mended by the original", async ({
  page,
}) => {
  const { name } = await api(page, "POST", "memos", { content: "Tax" });
  await store(page, fileOf("scan.txt", "the scan"), name);
  await damageOnDevice(page, hashOf("the scan"), String(flipped("the scan")));
  await goTo(page, "settings/storage");
  await button(page, "Check now").click();
  await expect(page.getByRole("main")).toContainText(`${PROBLEM}To mend a file, upload the original again`);
  await expect(page.getByRole("link", { name: "Damage found" })).toBeVisible();

  await openBackupPage(page);
  await downloadBy(button(page, "Export"));
  await expect(page.getByRole("dialog", { name: "This export is incomplete" })).toContainText(PROBLEM);
  await expectAccessible(page);
  await page.reload();
  await expect(page.getByRole("link", { name: "Backup is incomplete" })).toBeVisible();
  await expect(page.getByRole("region", { name: "Backup", exact: true })).toContainText(
    /Never\..*The last export is incomplete.*scan\.txt/s,
  );

  await store(page, fileOf("scan.txt", "the scan"), name);
  expect(await readOnDevice(page, hashOf("the scan"))).toBe("the scan");
  await downloadBy(button(page, "Export"));
  await expect(page.getByText("It has every note.")).toBeVisible();
  await expect(page.getByText("The last export is incomplete")).toBeHidden();
});

test("a restored database names its damaged note, and is whole once that is accepted", async ({ page }) => {
  const core = await coreWith();
  await core.create({ title: "Bank", content: "Pay EUR 100" });
  const damaged = withBitFlipped(core.database.bytes(), "EUR 100");
  await openBackupPage(page);
  await pick(page, "Choose a database", fileOf("notes.db", Buffer.from(damaged)));
  await button(page.getByRole("dialog"), "Restore").click();
  await expect(page.getByRole("main")).toContainText("The text of the note “Bank” is damaged.", { timeout: 30_000 });
  await button(page, "Accept").click();
  await expect(page.getByText("Damage found")).toHaveCount(0);
  expect(await api(page, "POST", "storage:check")).toEqual({ ok: true, problems: [] });
});

test("with a zeroed page, a person exports what can be read, starts empty and imports it", async ({ page, host }) => {
  const core = await coreWith();
  core.fill(Array.from({ length: 40 }, (_, index) => `Word${index}End ${"Filler ".repeat(60)}`));
  core.sql.script("VACUUM");
  const bytes = core.database.bytes();
  await plantDatabase(page, host, withPageZeroed(bytes, pageWith(bytes, "Word30End")));
  await page.goto(host.url);
  await page.getByRole("link", { name: "Export what can be read" }).click();
  expect((await downloadBy(button(page, "Download"))).name).toMatch(/^Satchel damaged /);
  const saved = await downloadBy(button(page, "Export"));
  await expect(page.getByRole("dialog")).toContainText("Recovered/Word30End");
  await page.keyboard.press("Escape");

  await button(page, "Start and import").click();
  await button(page.getByRole("dialog"), "Start and import").click();
  await expect(page.getByRole("heading", { name: "Damaged database" })).toBeVisible();
  await pick(page, "Choose files", saved);
  await expect(report(page, saved.name)).toContainText("40 notes");
  expect(await api(page, "POST", "storage:check")).toEqual({ ok: true, problems: [] });
  expect((await request(page, "POST", "database:reset")).status).toBe(400);
});
