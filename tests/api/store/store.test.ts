import { describe, expect, test } from "vitest";
import { storageFull } from "../../../worker/contract/errors.ts";
import { MIGRATIONS, migrate } from "../../../worker/core/migrations/migrate.ts";
import { coreWith, startCore } from "../support/core.ts";
import { openDatabase } from "../support/database.ts";

describe("the write path", () => {
  test("saves of long notes merge the search index before FTS5 would step in, at 16 segments", async () => {
    const core = startCore();
    const segments = [];
    for (let index = 0; index < 20; index++) {
      await core.create(Array.from({ length: 2000 }, (_, word) => `${index}x${word}`).join(" "));
      segments.push(core.sql.get("SELECT count(DISTINCT segid) AS count FROM note_grams_idx").count);
    }
    expect(Math.max(...segments)).toBe(12);
  });

  test("a repeated idempotency key acts once, also on a new owner", async () => {
    const core = startCore();
    const key = { "Idempotency-Key": "k" };
    const first = await core.post("memos", { content: "once" }, key);
    const next = startCore({ database: core.database });
    expect(await next.post("memos", { content: "once" }, key)).toEqual(first);
    expect((await next.send("POST", "memos", { content: "other" }, key)).status).toBe(400);
    expect(await next.contents("memos")).toEqual(["once"]);
  });

  test("a write that fails halfway leaves no trace and sends no event", async () => {
    const core = await coreWith("first #a");
    const batches = [];
    core.app.subscribe((batch) => batches.push(...batch.changes));
    core.sql.script("CREATE TRIGGER fail BEFORE INSERT ON tag_counts BEGIN SELECT raise(ABORT, 'injected'); END");
    const before = core.database.bytes();
    expect((await core.send("POST", "memos", { content: "second #b" })).status).toBe(500);
    expect(Buffer.compare(core.database.bytes(), before)).toBe(0);
    expect([batches, core.reported.length]).toEqual([[], 1]);
  });

  test("events follow one another without a gap, and an erased note leaves a tombstone", async () => {
    const core = startCore();
    const batches = [];
    core.app.subscribe((batch) => batches.push(batch));
    await core.post("memos?memoId=a", { content: "a" });
    await core.patch("memos/a", { content: "a" });
    await core.remove("memos/a?erase=true");
    expect(batches.map(({ changes }) => changes.at(-1)?.erased)).toEqual([undefined, false, false, true]);
    expect(batches.slice(1).map(({ after }) => after)).toEqual(batches.slice(0, -1).map(({ upTo }) => upTo));
    expect(core.sql.all("SELECT uid, erased FROM changes WHERE entity = 'note'")).toEqual([{ uid: "a", erased: 1 }]);
  });

  test("with no room, saving is refused and deleting is not", async () => {
    const core = startCore();
    const { name } = await core.create("a");
    core.platform.ensureRoom = () => {
      throw storageFull();
    };
    expect((await core.send("POST", "memos", { content: "b" })).json.details).toEqual([{ reason: "STORAGE_FULL" }]);
    await core.remove(name);
    expect(await core.contents("memos")).toEqual([]);
  });
});

describe("migrations", () => {
  const version = (sql) => sql.get("PRAGMA user_version").user_version;

  test("one that fails is undone, and the ones before it stand", () => {
    const { sql } = openDatabase();
    expect(() => migrate(sql, [...MIGRATIONS, "CREATE TABLE half (a); NOT SQL"])).toThrow("syntax error");
    expect(version(sql)).toBe(MIGRATIONS.length);
    expect(sql.get("SELECT 1 FROM sqlite_schema WHERE name = 'half'")).toBeUndefined();
  });

  test("a database of the first format opens whole, and gains what later ones derive", async () => {
    const database = openDatabase();
    migrate(database.sql, MIGRATIONS.slice(0, 1));
    database.sql.script(`
      INSERT INTO users (id, uid, username, role, create_time, update_time) VALUES (1, 'u', 'owner', 'ADMIN', 0, 0);
      INSERT INTO notes VALUES (1, 'n', 1, 'NORMAL', 'PRIVATE', 0, 0, 0, NULL, NULL, 1);
      INSERT INTO note_bodies VALUES (1, '', NULL, '![](a.png)');
      INSERT INTO note_facts VALUES (1, 0, 0, 0, 0, '[]', '', '', '', '![](a.png)')`);
    const core = startCore({ database });
    expect(await core.contents("memos")).toEqual(["![](a.png)"]);
    await core.finishChores();
    expect(await core.search("has:image")).toEqual(["![](a.png)"]);
  });

  test("a newer database is refused, untouched", async () => {
    const { database, sql } = await coreWith("a");
    sql.script(`PRAGMA user_version = ${MIGRATIONS.length + 1}`);
    const before = database.bytes();
    expect(() => startCore({ database })).toThrow("newer release");
    expect(Buffer.compare(database.bytes(), before)).toBe(0);
  });
});

test("derived data is rebuilt in slices when its version changes, and resumes after a restart", async () => {
  const core = await coreWith(...Array.from({ length: 120 }, (_, index) => `word${index} #t${index % 2}`));
  core.sql.script(`UPDATE note_facts SET tags = '[]', folded_text = ''; DELETE FROM tag_counts;
    UPDATE meta SET value = '0' WHERE key = 'derivedVersion'`);
  expect(await core.app.maintain()).toBe(true);
  expect([await core.search("word119"), await core.search("word0")]).toEqual([["word119 #t1"], []]);
  const next = startCore({ database: core.database });
  await next.finishChores();
  expect(await next.search("word0")).toEqual(["word0 #t0"]);
  expect(await next.tagCounts()).toEqual({ t0: 60, t1: 60 });
});

test("what a new database gets before its first background work is not derived a second time", async () => {
  const core = startCore({ database: openDatabase() });
  await core.create("early");
  core.sql.run("UPDATE note_facts SET snippet = 'as first derived'");
  await core.finishChores();
  expect(core.sql.all("SELECT snippet FROM note_facts")).toEqual([{ snippet: "as first derived" }]);
});

test("the integrity check names damage", async () => {
  const core = await coreWith("a");
  core.sql.script(
    "PRAGMA ignore_check_constraints = ON; UPDATE notes SET visibility = 'X'; PRAGMA ignore_check_constraints = OFF",
  );
  expect(await core.post("storage:check")).toMatchObject({ ok: false, problems: [expect.stringContaining("notes")] });
});
