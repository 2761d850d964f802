import { beforeAll, expect, onTestFinished, test } from "vitest";
import { readLastBackup } from "../../../worker/core/transfer/backup/last-backup.ts";
import { startCore } from "../support/core.ts";
import { pageWith, withPageZeroed } from "../support/damage.ts";
import { openDatabase } from "../support/database.ts";
import { exportZip, filesOf, fillWithEverything, importFile, notesOf, textAt } from "../support/transfer.ts";

const WORDS = Array.from({ length: 150 }, (_, index) => `Word${index}End`);
const LONG = `${"Long text. ".repeat(2500)}TheVeryEnd`;
const GAPS = "_satchel/incomplete.txt";

/** What an export reads, with some indexes, and two tables that it has no need of. */
const TABLES = `notes sqlite_autoindex_notes_1 notes_by_create_time note_bodies note_facts revisions revisions_by_note files
  attachments attachments_by_note placements attributes settings sqlite_autoindex_vault_keys_1 note_grams_data tag_counts`;

const sound = {};

beforeAll(async () => {
  const core = startCore();
  await fillWithEverything(core);
  core.fill(WORDS.map((word) => `${word} ${"Filler ".repeat(30)}`));
  await core.create({ title: "Long", content: LONG });
  // Leaves no stale copy of a text in a free page.
  core.sql.script("VACUUM");
  Object.assign(sound, {
    bytes: core.database.bytes(),
    files: core.platform.files,
    time: core.clock.now,
    pages: core.sql.all("SELECT name, pagetype, min(pageno) AS page FROM dbstat GROUP BY name, pagetype"),
  });
});

function coreWithZeroed(page, options) {
  const database = openDatabase(withPageZeroed(sound.bytes, page));
  onTestFinished(database.close);
  return startCore({ database, files: sound.files, now: () => sound.time, ...options });
}

const textOf = (archive) =>
  Object.keys(archive)
    .map((path) => textAt(archive, path))
    .join("\n");

test.each(TABLES.split(/\s+/))(
  "with a page of %s zeroed, the check reports it, and no export loses a word",
  async (table) => {
    const pages = sound.pages.filter(({ name }) => name === table);
    expect(pages).not.toEqual([]);
    for (const { page } of pages) {
      const core = coreWithZeroed(page);
      expect(await core.post("storage:check")).toMatchObject({
        ok: false,
        advice: [expect.stringContaining("An export")],
      });
      const archive = filesOf(await exportZip(core));
      const text = textOf(archive);
      expect([!!archive[GAPS], readLastBackup(core.sql, 1)]).toEqual([true, undefined]);
      const words = new Set(text.toLowerCase().match(/word\d+end/g));
      expect(words.size).toBe(WORDS.length);
    }
  },
);

const rootOf = (table) => sound.pages.find(({ name }) => name === table).page;

test.each(["tag_counts", "note_grams_data"])(
  "an export checks the database, and so finds damage in %s",
  async (table) => {
    const core = coreWithZeroed(rootOf(table));
    await exportZip(core);
    const { lastBackupTime, incompleteExport } = await core.get("backup");
    expect([lastBackupTime, incompleteExport?.isDatabaseDamaged]).toEqual([undefined, true]);
  },
);

test("a backup folder takes the notes of a damaged database, and does not count as a backup", async () => {
  const paths = new Set();
  const folder = {
    read: async (path) => (paths.has(path) ? new Blob(["written"]) : undefined),
    write: async (path) => void paths.add(path),
    remove: async (path) => void paths.delete(path),
  };
  const core = coreWithZeroed(rootOf("tag_counts"), { backupFolder: async () => folder });
  await core.post("backup/folder", { name: "Backups" });
  const status = await core.post("backup:run");
  expect([status.lastBackupTime, status.folder.state]).toEqual([undefined, "INCOMPLETE"]);
  expect(paths).toContain("2026/Long.md");
});

test("an export names the notes whose text is lost, and the others import as they were", async () => {
  const core = coreWithZeroed(pageWith(sound.bytes, "Word70End Filler"));
  const { problems } = await core.post("storage:check");
  expect(problems).toEqual([expect.stringContaining("The database's table note_bodies is damaged")]);
  const zip = await exportZip(core);
  const gaps = textAt(filesOf(zip), GAPS).trim().split("\n");
  expect(gaps).toContainEqual(expect.stringMatching(/^The text of the note in “Recovered\/Word70End/));
  expect((await core.get("backup")).incompleteExport.problems).toEqual(["Parts of the database could not be read."]);

  const restored = startCore();
  expect(await importFile(restored, zip)).toMatchObject({ state: "DONE", warningCount: gaps.length });
  const exact = (await notesOf(restored)).filter(({ content }) => /^Word\d+End /.test(content));
  expect(gaps.length).toBeLessThan(30);
  expect(exact).toHaveLength(WORDS.length - gaps.length);
});

test("the zeroed last page of a long text, which SQLite cannot see, is noticed", async () => {
  const core = coreWithZeroed(pageWith(sound.bytes, "TheVeryEnd"));
  expect(core.sql.get("PRAGMA integrity_check")).toEqual({ integrity_check: "ok" });
  expect((await core.post("storage:check")).problems).toEqual(["The text of the note “Long” is damaged."]);
  expect(textAt(filesOf(await exportZip(core)), GAPS)).toBe("The text of the note “Long” is damaged.\n");
});

test("a text that ends in NUL by right is no damage", async () => {
  const core = startCore();
  await core.create("**padded** Ünïcode\0\0");
  expect(await core.post("storage:check")).toEqual({ ok: true, problems: [] });
  expect(filesOf(await exportZip(core))[GAPS]).toBeUndefined();
});
