import { releasedFiles, withLeafZeroed } from "../api/support/damaged-release.ts";
import { api, bodies, expect, test } from "./support/fixtures.ts";
import { plantDatabase } from "./support/pool.ts";
import { button } from "./support/transfer.ts";

test("a database that is too damaged to upgrade is salvaged, and is kept as it was", async ({ page, host }) => {
  const damaged = withLeafZeroed(releasedFiles("device")["satchel.db"], "notes").fill(2, 18, 20);
  await plantDatabase(page, host, damaged);
  await page.goto(host.url);
  await button(page, "Salvage").click();
  const report = page.getByRole("dialog", { name: "Your notes are salvaged" });
  await expect(report).toContainText(/The type and sharing of the note “Start 1\d+” could not be read/);
  await button(report, "Close").click();
  await expect(bodies(page).filter({ hasText: "Text 1200" })).toBeVisible();

  const { snapshots } = await api(page, "GET", "snapshots");
  expect(snapshots).toMatchObject([{ cause: "DAMAGE" }]);
  const kept = await page.evaluate(
    async (name) => (await (await fetch(`api/v1/${name}`)).bytes()).toBase64(),
    snapshots[0].name,
  );
  expect(Buffer.from(kept, "base64").equals(damaged)).toBe(true);
});
