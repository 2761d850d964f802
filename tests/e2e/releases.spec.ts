import { fixtureOf, RELEASES } from "../api/releases/released.ts";
import { api, bodies, expect, openApp, test, write } from "./support/fixtures.ts";
import { plantStorage } from "./support/release-storage.ts";

// SQLite's pool has a format of its own, and empties a file that it cannot read. A new pin of the library must pass this.
for (const release of RELEASES) {
  test(`what ${release} left in a browser's storage opens whole`, async ({ device, host }) => {
    await plantStorage(await device.open(`${host.origin}/blank`), fixtureOf(release, "browser.zip"));
    const page = await openApp(device, host.url);
    await write(page, "New");
    await expect(bodies(page)).toHaveText(["New", "Only in the log", "In the database"]);
    const [{ name }] = (await api(page, "GET", "attachments")).attachments;
    expect(await page.evaluate(async (name) => (await fetch(`file/${name}`)).text(), name)).toBe("kept bytes");
    expect((await api(page, "GET", "snapshots")).snapshots).toContainEqual(
      expect.objectContaining({ cause: "RESTORE" }),
    );
  });
}
