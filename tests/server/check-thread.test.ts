import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { startCore } from "../api/support/core.ts";
import { pageWith, withPageZeroed } from "../api/support/damage.ts";

/** Gives the report, and the tables that were checked on the thread that answers requests. */
async function check(core) {
  const get = vi.spyOn(core.platform.sql, "get");
  const report = await core.post("storage:check");
  const checks = get.mock.calls.filter(([statement]) => /integrity_check|foreign_key_check/.test(statement));
  get.mockRestore();
  return { ...report, tables: [...new Set(checks.map(([, [table]]) => table))] };
}

test("a large database is checked on another thread, which finds broken references and damaged pages", async () => {
  const core = startCore();
  await core.create("A text");
  core.sql.run("INSERT INTO meta VALUES ('long', hex(zeroblob(2500000)) || 'Middle' || hex(zeroblob(2500000)))");
  expect(await check(core)).toMatchObject({ ok: true, tables: [] });

  core.sql.script("PRAGMA foreign_keys = OFF; INSERT INTO note_embeds VALUES (99, 'gone')");
  expect(await check(core)).toMatchObject({ ok: false, tables: ["note_embeds"] });

  core.sql.script("DELETE FROM note_embeds; DELETE FROM meta WHERE key = 'long'");
  core.sql.run("UPDATE note_bodies SET content = hex(zeroblob(2500000)) || 'Centre' || hex(zeroblob(2500000))");
  core.stop();
  const file = join(core.data, "satchel.db");
  const bytes = readFileSync(file);
  writeFileSync(file, withPageZeroed(bytes, pageWith(bytes, "Centre")));
  expect(await check(startCore({ server: { data: core.data } }))).toMatchObject({
    problems: [expect.stringContaining("note_bodies is damaged")],
    tables: ["note_bodies"],
  });
});
