import { gzipSync } from "node:zlib";
import { EVERNOTE, NOTION } from "../api/apps/exports.ts";
import { databaseOf, newest } from "../api/apps/memos-databases.ts";
import { zipOf } from "../api/support/transfer.ts";
import { expectAccessible } from "./support/axe.ts";
import { card, expect, readyOffline, test } from "./support/fixtures.ts";
import { fileOf, openBackupPage, pick, report } from "./support/transfer.ts";

test("other apps' exports come in with the host gone, and Memos asks whose notes", async ({ page, host }) => {
  await readyOffline(page);
  await host.stop();
  await openBackupPage(page);
  await pick(page, "Choose files", [
    fileOf("Travel.enex.gz", gzipSync(EVERNOTE["Travel.enex"])),
    fileOf("Export.zip", zipOf({ "Part-1.zip": zipOf(NOTION) })),
  ]);
  await expect(report(page, "Travel.enex.gz")).toContainText(/Evernote.*3 notes/s);
  await expect(report(page, "Export.zip")).toContainText(/Notion.*4 notes/s);

  await pick(page, "Choose files", fileOf("memos_prod.db", databaseOf(newest())));
  const choice = page.getByRole("dialog", { name: "Whose notes?" }).getByRole("button", { name: "ann 2 notes" });
  await expect(choice).toBeVisible();
  await expectAccessible(page);
  await choice.click();
  await report(page, "memos_prod.db").getByRole("link", { name: "Go to your notes" }).click();
  await expect(card(page, "trip")).toContainText("Kyoto");
  await page.getByRole("searchbox").fill("Tent");
  await expect(card(page, "Tent").getByRole("checkbox").first()).toBeChecked();
});
