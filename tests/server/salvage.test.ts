import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { startCore } from "../api/support/core.ts";
import { releasedFiles, withLeafZeroed } from "../api/support/damaged-release.ts";
import { temporaryFolder } from "../api/support/server.ts";
import { exportZip, filesOf, notePaths } from "../api/support/transfer.ts";
import { run } from "./support/command.ts";

test("a damaged folder of release 0.1.2 is left as it is, and is salvaged into one that runs and exports", async () => {
  const data = temporaryFolder();
  const files = releasedFiles("server");
  const damaged = withLeafZeroed(files["satchel.db"], "note_bodies").fill(2, 18, 20);
  for (const [path, bytes] of Object.entries({ ...files, "satchel.db": damaged })) {
    mkdirSync(dirname(join(data, path)), { recursive: true });
    writeFileSync(join(data, path), bytes);
  }
  const refusal = await run(["server", "--port", "0", "--data", data]);
  expect(refusal).toMatchObject({ status: 1, stderr: expect.stringContaining("satchel salvage") });

  const saved = join(temporaryFolder(), "saved");
  const { status, stdout } = await run(["salvage", saved, "--data", data]);
  const loss = /The text of the note “Start 1\d+” could not be read/;
  expect([status, stdout]).toEqual([0, expect.stringMatching(loss)]);
  expect(readFileSync(join(saved, "SALVAGED.txt"), "utf8")).toMatch(loss);
  expect(readFileSync(join(data, "satchel.db")).equals(damaged)).toBe(true);

  const core = startCore({ server: { data: saved } });
  expect(await core.post("storage:check")).toMatchObject({ ok: true });
  const { username, count } = core.sql.get(
    "SELECT username, count(*) AS count FROM notes JOIN users u ON u.id = author_id WHERE author_id = 1",
  );
  expect(count).toBeGreaterThan(200);
  expect(notePaths(filesOf(await exportZip(core.withToken(core.user(username).token))))).toHaveLength(count);
});
