import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startCore } from "../api/support/core.ts";
import { pageWith, withPageZeroed } from "../api/support/damage.ts";
import { exportZip, filesOf, notePaths, textAt } from "../api/support/transfer.ts";

test("a server with a zeroed page reports it, and each member's export salvages their own notes alone", async () => {
  const sound = startCore();
  const { token } = sound.user("ben");
  sound.fill(Array.from({ length: 40 }, (_, index) => `Word${index}End ${"Filler ".repeat(60)}`));
  await sound.withToken(token).create("A secret of Ben");
  sound.sql.script("VACUUM");
  sound.stop();
  const file = join(sound.data, "satchel.db");
  const bytes = readFileSync(file);
  writeFileSync(file, withPageZeroed(bytes, pageWith(bytes, "Word39End")));

  const core = startCore({ server: { data: sound.data } });
  expect((await core.post("storage:check")).problems).toEqual([expect.stringContaining("note_bodies is damaged")]);
  const archive = filesOf(await exportZip(core));
  expect(notePaths(archive)).toHaveLength(40);
  expect(textAt(archive, "_satchel/incomplete.txt")).toContain("Recovered/Word39End");
  expect(notePaths(filesOf(await exportZip(core.withToken(token))))).toEqual(["Recovered/A secret of Ben.md"]);
});
