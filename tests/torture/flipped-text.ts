import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { connect } from "../../server/sqlite/database.ts";
import { withBitFlipped } from "../api/support/damage.ts";
import { api, expect } from "../e2e/support/fixtures.ts";

const PATIENT = { timeout: 90_000 };
/** With this on both sides, the marker lies in a page that no other write touches. */
const PADDING = "padding ".repeat(1200);

/** A note that both sides have. Its marker is in capitals, so the copy for searching does not have it. */
async function addNote({ client, tabs: [tab] }, random) {
  const marker = `MARKER${Math.floor(random() * 1e9)}`;
  const content = `${PADDING}${marker} ${PADDING}`;
  const { name } = await client.create(content);
  await expect.poll(() => textOn((path) => api(tab, "GET", path), name), PATIENT).toBe(content);
  return { name, marker, content };
}

const textOn = (get, name) =>
  get(name).then(
    (note) => note.content,
    () => undefined,
  );

const flipInFile = (path, marker) => writeFileSync(path, withBitFlipped(readFileSync(path), marker));

/** Chromium keeps each file of OPFS as a file of the profile, and the pool begins one with its path. */
function databaseOnDevice({ profile }) {
  const entries = readdirSync(join(profile, "Default", "File System"), { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return paths.find((path) => readFileSync(path).toString("latin1", 0, 12) === "/satchel.db\0");
}

/** Some damage is found at once, by the check. The rest is left for the comparison at the end. */
export const FLIPPED_TEXTS = {
  async "text damaged on the device"(rig, _ledger, random) {
    const { name, marker, content } = await addNote(rig, random);
    // A download empties the log into the file. A changed log would lose every later write.
    await rig.tabs[0].evaluate(async () => void (await (await fetch("api/v1/database")).blob()));
    await rig.device.kill();
    flipInFile(databaseOnDevice(rig.device), marker);
    await rig.device.launch();
    await rig.openMissingTabs();
    if (random() < 0.5) return;
    await api(rig.tabs[0], "POST", "storage:check");
    await expect.poll(() => textOn((path) => api(rig.tabs[0], "GET", path), name), PATIENT).toBe(content);
  },
  async "text damaged on the server"(rig, _ledger, random) {
    const { name, marker, content } = await addNote(rig, random);
    await rig.killServer(() => {
      const file = join(rig.data, "satchel.db");
      // Closing empties the log into the file.
      connect(file).close();
      flipInFile(file, marker);
    });
    if (random() < 0.5) return;
    await rig.client.post("storage:check");
    await expect.poll(() => textOn(rig.client.get, name), PATIENT).toBe(content);
  },
};
