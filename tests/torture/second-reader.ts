import { rm } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "../e2e/support/fixtures.ts";
import { openInOtherProgram } from "../server/support/other-program.ts";

/**
 * Another program holds a read of the server's database while saves go on, checks it and copies it. Then it closes, which is
 * when SQLite deletes a log that it takes for its own, and the server is killed. The audit finds any save that this loses.
 */
export async function secondReader(rig) {
  const other = openInOtherProgram(rig.data);
  const copy = join(rig.data, "..", "second-reader.db");
  const countOnServer = async () => (await rig.client.get("storage")).noteCount;
  const waitForSaves = async () =>
    expect.poll(countOnServer, { timeout: 90_000 }).toBeGreaterThan(await countOnServer());
  try {
    const seen = await other.beginRead();
    await waitForSaves();
    expect(await other.ask("PRAGMA quick_check")).toEqual([{ quick_check: "ok" }]);
    expect(await other.countNotes()).toBe(seen);
    await other.ask("COMMIT");
    expect(await other.ask(`.backup ${copy}`)).toBeGreaterThan(0);
  } finally {
    await other.close();
    await rm(copy, { force: true });
  }
  await waitForSaves();
  await rig.killServer();
}
