import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startCore } from "../api/support/core.ts";
import { temporaryFolder } from "../api/support/server.ts";
import { spawnServer } from "./support/command.ts";
import { watchErrorLog } from "./support/error-log.ts";
import { openInOtherProgram } from "./support/other-program.ts";

function openOther(data) {
  const other = openInOtherProgram(data);
  onTestFinished(other.close);
  return other;
}

test("another program reads and copies a running server's database, and a crash after that loses nothing", async () => {
  const data = temporaryFolder();
  const copy = temporaryFolder();
  let server = await spawnServer(["--data", data]);
  onTestFinished(() => server.stop("SIGKILL"));
  const ann = await server.signUp("ann");
  const saveTwenty = () => Promise.all(Array.from({ length: 20 }, (_, index) => ann.create(`note ${index}`)));

  await saveTwenty();
  const other = openOther(data);
  expect(await other.countNotes()).toBe(20);
  await other.ask(`.backup ${join(copy, "satchel.db")}`);
  await saveTwenty();
  await other.close();
  await server.stop("SIGKILL");

  server = await spawnServer(["--data", data]);
  expect(await server.withToken(ann.token).contents("memos?pageSize=100")).toHaveLength(40);
  expect(await startCore({ isEmpty: true, server: { data: copy } }).sql.all("SELECT id FROM notes")).toHaveLength(20);
  const modes = ["", "-wal", "-shm"].map((ending) => statSync(join(data, `satchel.db${ending}`)).mode & 0o777);
  expect(modes).toEqual([0o600, 0o600, 0o600]);
});

test("saving goes on during a long read, and the log that it makes grow is reported once and cut back", async () => {
  const core = startCore();
  const logged = watchErrorLog();
  const other = openOther(core.data);
  const logBytes = () => statSync(join(core.data, "satchel.db-wal")).size;
  await core.create("before");
  await other.beginRead();
  await core.create("during");
  await core.upkeep();
  expect([await other.countNotes(), logged()]).toEqual([1, []]);

  core.sql.run("INSERT INTO meta VALUES ('long', hex(zeroblob(20000000)))");
  await core.upkeep();
  await core.upkeep();
  expect(logged()).toEqual([expect.stringMatching(/another program .* grown to 4\d MB/)]);

  await other.ask("COMMIT");
  await core.upkeep();
  await core.create("after");
  expect(logBytes()).toBeLessThanOrEqual(36 * 1024 * 1024);
});

test("a save that another program's write keeps out is refused with that cause", async () => {
  const core = startCore();
  const other = openOther(core.data);
  await other.ask("BEGIN IMMEDIATE");
  expect(await core.send("POST", "memos", { content: "kept out" })).toMatchObject({
    status: 503,
    json: { message: expect.stringContaining("Another program") },
  });
  await other.ask("COMMIT");
  await core.create("let in");
  expect(await core.contents("memos")).toEqual(["let in"]);
});
