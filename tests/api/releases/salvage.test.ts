import { expect, test } from "vitest";
import { findDatabaseProblems } from "../../../worker/core/features/storage/check.ts";
import { salvageDatabase } from "../../../worker/core/transfer/salvage/salvage.ts";
import { tryUpgrade } from "../../../worker/core/transfer/salvage/try-upgrade.ts";
import { startCore } from "../support/core.ts";
import { releasedFiles, withLeafZeroed } from "../support/damaged-release.ts";
import { openDatabase } from "../support/database.ts";

const FILES = releasedFiles("device");
const SOUND = FILES["satchel.db"];
const TEXTS = "SELECT uid, title, content FROM notes JOIN note_bodies ON note_id = id ORDER BY id";
const ATTACHMENTS = "SELECT uid, note_id, hash FROM attachments ORDER BY id";
const sound = openDatabase(SOUND).sql;

async function salvaged(...names) {
  const bytes = names.reduce((damaged, name) => {
    const one = withLeafZeroed(SOUND, name);
    return damaged.map((byte, at) => byte & one[at]);
  }, SOUND);
  const damaged = openDatabase(bytes);
  const database = openDatabase();
  const sizeOfFile = async (hash) => FILES[`files/${hash}`]?.length;
  const messages = await salvageDatabase({ damaged: damaged.sql, sql: database.sql, sizeOfFile }, async () => {});
  const losses = messages.map(({ text }) => text);
  expect(Buffer.from(damaged.bytes()).equals(bytes)).toBe(true);
  expect(await findDatabaseProblems(database.sql)).toEqual([]);
  return { database, sql: database.sql, losses };
}

test("a trial of the upgrade names the damage that would stop it, and changes nothing", async () => {
  const bytes = withLeafZeroed(SOUND, "notes");
  const damaged = openDatabase(bytes);
  await expect(tryUpgrade(damaged.sql)).rejects.toMatchObject({ reason: "DATABASE_DAMAGED" });
  expect(Buffer.from(damaged.bytes()).equals(bytes)).toBe(true);
  await tryUpgrade(sound);
  expect(sound.get("PRAGMA user_version")).toEqual({ user_version: 12 });
});

test("damaged indexes and derived rows lose nothing", async () => {
  const { sql, losses } = await salvaged("notes_by_create_time", "note_facts", "note_grams_data", "tag_counts");
  expect([losses, sql.all(TEXTS)]).toEqual([[], sound.all(TEXTS)]);
});

test("notes whose rows are lost keep their ids and texts, and each is named", async () => {
  const { database, sql, losses } = await salvaged("notes");
  expect(sql.all(TEXTS)).toEqual(sound.all(TEXTS));
  const core = startCore({ database, server: false });
  await core.finishChores();
  const flagged = await core.contents("search?q=%23salvaged&pageSize=200");
  expect(flagged.length).toBeGreaterThan(10);
  expect(losses).toHaveLength(flagged.length + 1);
});

test("a text that is lost leaves its words, and the rows past it are all there", async () => {
  const { sql, losses } = await salvaged("note_bodies");
  const before = sound.all(TEXTS);
  const changed = sql.all(TEXTS).filter(({ content }, index) => content !== before[index].content);
  expect(changed.length).toBeLessThan(40);
  expect(changed.at(-1).content).toMatch(/^words 1\d+$/);
  expect(losses.slice(1)).toEqual(
    changed.map(() => expect.stringMatching(/^The text of the note “.+” could not be read/)),
  );
});

test.each(["users", "attachments", "files"])("what depends on a lost row of %s is kept", async (table) => {
  const { sql, losses } = await salvaged(table);
  expect([sql.all(TEXTS), sql.all(ATTACHMENTS)]).toEqual([sound.all(TEXTS), sound.all(ATTACHMENTS)]);
  expect(losses[0]).toBe(`Some rows of the table ${table} could not be read.`);
});
