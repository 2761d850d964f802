import { expect, test } from "vitest";
import { zeroUnusedBytes } from "../../../worker/core/features/vault/unused-space.ts";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { startCore } from "../support/core.ts";
import { openDatabase } from "../support/database.ts";
import { importFolder } from "../support/transfer.ts";
import { hasMarker, MARKER, markedIn, markedNote, unlockedCore } from "../support/vault.ts";

test("protecting a note leaves no trace of it in any byte", async () => {
  const erased = [];
  const core = await unlockedCore({
    thumbnail: async (image) => image,
    eraseSnapshots: async () => erased.push("snapshots"),
  });
  const { note } = await markedNote(core, core.pass);
  const photo = await core.upload("photo.png", MARKER, { memo: note.name });
  await core.fetch(`/file/${photo.name}?thumbnail=true`);
  for (let count = 0; count < 150; count++) {
    await core.create(`filler ${count} ${"word ".repeat(count * 9)}`);
    if (count % 10 === 0) await core.patch(note.name, { content: `#old${MARKER} ${`${MARKER} `.repeat(count * 7)}` });
  }
  await core.post("tags:rename", { from: `old${MARKER}`, to: "new" });
  const path = `folder/${MARKER}.md`;
  await importFolder(core, { [path]: `one two ${MARKER}` });
  await importFolder(core, { [path]: `one two ${MARKER} three` }, new Date("2026-01-01"));
  const [imported] = (await core.get("search?q=three")).memos;
  expect((await markedIn(core)).length).toBeGreaterThan(3);

  await core.protect(note);
  await core.protect(imported);
  await vaultOf(core.app.services).finishWipe();
  expect([await markedIn(core), erased[0], (await core.get("vault")).isWiping]).toEqual([[], "snapshots", false]);
  expect((await core.post("storage:check")).problems).toEqual([]);
  expect([(await core.search("filler")).length, core.reported]).toEqual([150, []]);
});

test("a wipe that was cut off is finished after the next start, with no key", async () => {
  const core = await unlockedCore({ eraseSnapshots: () => Promise.reject(new Error("The tab closes.")) });
  await core.protect((await markedNote(core, core.pass)).note);
  const next = startCore({ database: openDatabase(core.database.bytes()), files: core.platform.files });
  expect([await markedIn(next), (await next.get("vault")).isWiping]).toEqual([
    expect.arrayContaining(["database"]),
    true,
  ]);
  await next.finishChores();
  expect(await markedIn(next)).toEqual([]);
});

test.each([1, 2, 3])("zeroing unused space removes all that was deleted, and nothing else: seed %i", (seed) => {
  let state = seed;
  const below = (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  const database = openDatabase();
  const { sql } = database;
  sql.script(`PRAGMA page_size = 4096; PRAGMA auto_vacuum = INCREMENTAL;
    CREATE TABLE rows (id INTEGER PRIMARY KEY, text TEXT); CREATE INDEX by_text ON rows (text);
    CREATE TABLE keyed (text TEXT PRIMARY KEY, id INTEGER) WITHOUT ROWID`);
  function write(id, unit) {
    const text = `${below(1e6)} ${unit.repeat(below([4, 100, 500, 2500][below(4)]))}`;
    sql.run("INSERT OR REPLACE INTO rows VALUES (?, ?)", [id, text]);
    sql.run("DELETE FROM keyed WHERE id = ?", [id]);
    sql.run("INSERT OR REPLACE INTO keyed VALUES (?, ?)", [text, id]);
  }
  for (let count = 0; count < 500; count++) write(below(400), MARKER);
  // Within one transaction, freed pages are used again with their old bytes.
  sql.transaction(() => Array.from({ length: 400 }, (_, id) => write(id, "harmless ")));
  sql.all("PRAGMA incremental_vacuum");
  const dump = () => [sql.all("SELECT * FROM rows"), sql.all("SELECT * FROM keyed")];
  const before = dump();
  expect(hasMarker(database.bytes())).toBe(true);

  for (let page = 1; page; ) page = zeroUnusedBytes(sql, page, 97);
  expect(hasMarker(database.bytes())).toBe(false);
  expect([dump(), sql.all("PRAGMA integrity_check")]).toEqual([before, [{ integrity_check: "ok" }]]);
});
