import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DATABASE_FILE } from "../../../server/disk/names.ts";
import { openDatabase } from "../../../server/sqlite/database.ts";
import { startCore } from "../support/core.ts";
import { temporaryFolder } from "../support/server.ts";
import { fileText, importFile, importFolder, notesOf, zipOf } from "../support/transfer.ts";
import { databaseOf, newest, OLDEST } from "./memos-databases.ts";

test("a database of 0.18, by itself", async () => {
  const core = startCore();
  const job = await importFile(core, databaseOf(OLDEST), "copy");
  expect(job).toMatchObject({ format: "memos", notes: 2, attachments: 1, warningCount: 2 });
  const [[note], [archived]] = [await notesOf(core), await notesOf(core, "ARCHIVED")];
  expect(note).toMatchObject({
    pinned: true,
    visibility: "PUBLIC",
    createTime: "2020-09-13T12:26:40Z",
    updateTime: "2020-09-13T12:27:40Z",
  });
  expect(await fileText(core, /\((.*)\)/.exec(note.content)[1])).toBe("blob bytes");
  expect(archived).toMatchObject({ pinned: false, content: "shelved\n\n[far.pdf](<https://example.com/far.pdf>)" });
  expect(await importFile(core, databaseOf(OLDEST), "copy")).toMatchObject({ notes: 0, unchanged: 2 });
});

test("today's database asks whose notes, and brings all that is theirs", async () => {
  const core = startCore();
  const zip = zipOf({ "data/memos_prod.db": databaseOf(newest()), "data/assets/1_b.txt": "on the disk" });
  expect(await importFile(core, zip)).toMatchObject({
    state: "FAILED",
    notes: 0,
    choices: [
      { user: "ann", noteCount: 2 },
      { user: "Bö_b", noteCount: 1 },
    ],
  });
  const job = await importFile(core, zip, "memos.zip", "user=ANN");
  expect(job.skipped.map(({ reason }) => reason)).toEqual(
    [/assets/, /email/, /reactions \(1\)/].map((cause) => expect.stringMatching(cause)),
  );
  expect(await notesOf(core)).toMatchObject([
    { name: "memos/plan", reactions: [{ reactionType: "👍" }], relations: [{ relatedMemo: { name: "memos/trip" } }] },
    {
      name: "memos/trip",
      pinned: true,
      visibility: "PROTECTED",
      location: { placeholder: "Kyoto" },
      attachments: [{ name: "attachments/first" }, { name: "attachments/local" }],
    },
  ]);
  expect(await fileText(core, "/file/attachments/local")).toBe("on the disk");
  expect((await core.get("memos/trip/comments")).memos).toMatchObject([
    { content: "a comment", attributes: [{ key: "author", value: "Bö_b" }] },
  ]);
  expect((await core.get("users/owner/shortcuts")).shortcuts).toMatchObject([{ title: "Pins", filter: "pinned" }]);
  expect((await core.get("auth/me")).user.displayName).toBe("Ann");
});

test("the log's whole transactions count, and a torn one does not", async () => {
  const folder = temporaryFolder();
  const { sql, settled, close } = openDatabase(folder);
  sql.script(`PRAGMA journal_mode = WAL; ${OLDEST} PRAGMA wal_checkpoint(TRUNCATE)`);
  for (const word of ["logged", "torn"])
    sql.run("INSERT INTO memo (creator_id, content) VALUES (1, ?)", [`${word} ${"x".repeat(9000)}`]);
  await settled();
  const [database, log] = ["", "-wal"].map((ending) => readFileSync(join(folder, DATABASE_FILE + ending)));
  close();
  async function wordsWith(log) {
    const core = startCore();
    await importFolder(core, { "memos_prod.db": database, "memos_prod.db-wal": log });
    return (await core.contents("memos")).map((content) => content.split(" ")[0]).sort();
  }
  expect(await wordsWith(log)).toEqual(["logged", "old", "torn"]);
  log[log.length - 100] ^= 1;
  expect(await wordsWith(log)).toEqual(["logged", "old"]);
});

test.each([
  ["is another program's", databaseOf("CREATE TABLE other (a)"), "not one of Memos"],
  [
    "has an endless view",
    databaseOf(
      "CREATE VIEW memo AS WITH RECURSIVE r (content) AS (SELECT 1 UNION ALL SELECT 1 FROM r) SELECT * FROM r",
    ),
    "not one of Memos",
  ],
  ["is cut short", databaseOf(OLDEST).subarray(0, 9000), "damaged or cut short"],
])("a database that %s is refused", async (_, bytes, cause) => {
  expect((await importFile(startCore(), bytes, "memos_prod.db")).error).toContain(cause);
});
