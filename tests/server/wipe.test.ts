import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { vaultOf } from "../../worker/core/features/vault/vault.ts";
import { isWipeDue } from "../../worker/core/features/vault/wipe.ts";
import { startCore } from "../api/support/core.ts";
import { openDatabase } from "../api/support/database.ts";
import { hasMarker, MARKER, markedNote, unlockedCore } from "../api/support/vault.ts";
import { watchErrorLog } from "./support/error-log.ts";
import { openInOtherProgram } from "./support/other-program.ts";

async function eraseMarkedVersion(core) {
  const note = await core.create(`secret ${MARKER} ${"filler ".repeat(2000)}${MARKER}`);
  core.pass(400);
  await core.patch(note.name, { content: "harmless" });
  const [revision] = (await core.get(`${note.name}/revisions`)).revisions;
  await core.remove(revision.name);
}

/** Reading a file here drops this process's locks on it, so it comes last in a test. */
const markedFiles = (data) =>
  readdirSync(data, { recursive: true, withFileTypes: true })
    // The reserve is 16 MB of random bytes, which hold a trace by chance once in sixty times.
    .filter((entry) => entry.isFile() && entry.name !== "satchel.reserve")
    .filter((entry) => hasMarker(readFileSync(join(entry.parentPath, entry.name))))
    .map(({ name }) => name);

test("a wipe is not done while another program reads the old text, and is finished afterwards", async () => {
  const core = startCore();
  const logged = watchErrorLog();
  const other = openInOtherProgram(core.data);
  onTestFinished(other.close);
  await core.create("before");
  await other.beginRead();
  await eraseMarkedVersion(core);
  const logPages = () => core.sql.get("PRAGMA wal_checkpoint(NOOP)").log;
  const pagesBefore = logPages();
  await core.upkeep();
  await core.upkeep();
  expect([isWipeDue(core.sql), logPages()]).toEqual([true, pagesBefore]);
  expect(logged()).toEqual([expect.stringContaining("cannot be wiped")]);
  expect(await core.send("POST", "storage:compact")).toMatchObject({
    status: 503,
    json: { message: expect.stringContaining("Another program") },
  });

  await other.ask("COMMIT");
  await core.upkeep();
  expect([isWipeDue(core.sql), markedFiles(core.data), core.reported]).toEqual([false, [], []]);
});

test("a wipe removes what an earlier release left in unused space, and a save that comes meanwhile waits for it", async () => {
  const core = startCore();
  core.sql.script(`PRAGMA secure_delete = OFF; INSERT INTO meta VALUES ('old', '${MARKER.repeat(40)}');
    DELETE FROM meta WHERE key = 'old'; PRAGMA secure_delete = ON`);
  await eraseMarkedVersion(core);
  const { vacuum } = core.sql;
  const saves = [];
  vi.spyOn(core.sql, "vacuum").mockImplementation(() => {
    saves.push(core.create("meanwhile"));
    return vacuum();
  });
  await core.upkeep();
  await Promise.all(saves);
  expect((await core.contents("memos")).sort()).toEqual(["harmless", "meanwhile"]);
  expect([await core.post("storage:check"), markedFiles(core.data)]).toMatchObject([{ ok: true }, []]);
});

test("a note that a device protects leaves no trace in the server's folder", async () => {
  const core = startCore();
  const device = await unlockedCore({ database: openDatabase() });
  await device.post("sync:link", { serverUrl: await core.origin, token: core.token });
  const { note } = await markedNote(device, device.pass);
  await device.post("sync:run");
  expect(await core.search(MARKER)).not.toEqual([]);

  await device.protect(note);
  await vaultOf(device.app.services).finishWipe();
  await device.post("sync:run");
  await core.upkeep();
  expect([isWipeDue(core.sql), markedFiles(core.data), core.reported]).toEqual([false, [], []]);
});
