import fs, { readFileSync, rmSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { createCheckpointPauser, createLogTrimmer } from "../../worker/core/kernel/sql/checkpoint.ts";
import { formatOf, MIGRATIONS } from "../../worker/core/migrations/migrate.ts";
import { PASSWORD } from "../api/support/client.ts";
import { startCore } from "../api/support/core.ts";
import { watchErrorLog } from "./support/error-log.ts";

const fdatasyncSync = vi.spyOn(fs, "fdatasyncSync");
syncBuiltinESMExports();
afterEach(() => void fdatasyncSync.mockReset());
afterAll(() => {
  fdatasyncSync.mockRestore();
  syncBuiltinESMExports();
});

/** Its `save` skips the socket, which would hide a reply that came a moment too early. */
async function openServer() {
  const core = startCore();
  const { token } = await core.post("users/owner/personalAccessTokens", {
    description: "test",
    currentPassword: PASSWORD,
  });
  const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
  const save = (content) =>
    core.app.fetch(
      new Request("http://localhost/api/v1/memos", { method: "POST", headers, body: JSON.stringify({ content }) }),
    );
  await save("first");
  return { core, save };
}

test("a save is answered only after the log that holds it was synced", async () => {
  const { core, save } = await openServer();
  let synced = "";
  fdatasyncSync.mockImplementation(() => {
    synced = readFileSync(join(core.data, "satchel.db-wal"), "latin1");
  });
  const texts = ["alpha-marker", "beta-marker", "gamma-marker"];
  const answers = texts.map((text) => save(text).then(({ status }) => [status, synced.includes(text)]));
  expect(await Promise.all(answers)).toEqual(texts.map(() => [200, true]));
});

test("commits of one turn share a sync, and a read needs none", async () => {
  const { core } = await openServer();
  const read = () => core.app.fetch(new Request("http://localhost/api/v1/instance/profile"));
  fdatasyncSync.mockClear();
  for (const key of ["a", "b", "c"]) core.sql.run("INSERT INTO meta VALUES (?, 'marker')", [key]);
  await Promise.all([read(), read()]);
  await read();
  expect(fdatasyncSync).toHaveBeenCalledTimes(1);
});

test("after a failed sync, no save is acknowledged, the health check is red, and the log says why", async () => {
  const { core, save } = await openServer();
  const logged = watchErrorLog();
  expect((await core.fetch("/healthz")).status).toBe(200);
  fdatasyncSync.mockImplementationOnce(() => {
    throw new Error("EIO");
  });
  for (const text of ["unsure", "later"]) {
    const response = await save(text);
    expect([response.status, (await response.json()).message]).toEqual([503, expect.stringMatching(/restarted: EIO/)]);
  }
  const health = await core.fetch("/healthz");
  expect([health.status, await health.text()]).toEqual([503, expect.stringContaining("restarted")]);
  expect(logged()).toEqual([expect.stringMatching(/restarted: EIO/)]);
});

test("once the log is removed, no save is acknowledged, and the earlier ones are in the database", async () => {
  const { core, save } = await openServer();
  const logged = watchErrorLog();
  await save("earlier-marker");
  rmSync(join(core.data, "satchel.db-wal"));
  expect((await save("later")).status).toBe(503);
  expect(logged()).toEqual([expect.stringContaining("satchel.db-wal was removed")]);
  expect(readFileSync(join(core.data, "satchel.db"), "latin1")).toContain("earlier-marker");
});

test("a long log is emptied once writing pauses, but not while checkpoints are paused", async () => {
  const { core } = await openServer();
  const { sql } = core;
  const trim = createLogTrimmer(sql);
  const pages = () => sql.get("PRAGMA wal_checkpoint(NOOP)").log;
  const resumeCheckpoints = createCheckpointPauser(sql)();
  sql.run("INSERT INTO meta VALUES ('long', ?)", ["word ".repeat(300_000)]);
  trim();
  trim();
  resumeCheckpoints();
  sql.run("INSERT INTO meta VALUES ('more', '')");
  trim();
  expect(pages()).toBeGreaterThan(300);
  trim();
  expect(pages()).toBe(1);
  expect(sql.get("SELECT length(value) AS length FROM meta WHERE key = 'long'").length).toBe(1_500_000);
  expect(formatOf(sql)).toBe(MIGRATIONS.length);
});
