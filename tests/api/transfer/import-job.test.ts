import { describe, expect, test, vi } from "vitest";
import { ApiError, storageFull } from "../../../worker/contract/errors.ts";
import { verbatim } from "../../../worker/contract/message.ts";
import { parseText } from "../../../worker/core/kernel/text/parse-text.ts";
import { databaseOf } from "../apps/memos-databases.ts";
import { coreWith, startCore } from "../support/core.ts";
import { openDatabase } from "../support/database.ts";
import {
  byTitle,
  everything,
  exportZip,
  fillWithEverything,
  finished,
  importFile,
  importFolder,
  notesOf,
  startImport,
  zipOf,
} from "../support/transfer.ts";

const manyNotes = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`n${index}.md`, `note ${index} #bulk`]));

/** Changes the record of the archive's first file, in its list of files. */
function withFirstRecord(files, change) {
  const zip = Buffer.from(zipOf(files));
  change(zip.subarray(zip.indexOf("PK\x01\x02")));
  return zip;
}

/** Calls back once, in the pause after the first notes are committed. */
const afterFirstNotes = (core, act) =>
  new Promise((resolve) => {
    const stop = core.app.subscribe(({ changes }) => {
      if (changes.length === 0) return;
      stop();
      queueMicrotask(() => resolve(act()));
    });
  });

describe("a bad file", () => {
  const NOTES = { "a.md": "first ".repeat(50), "b.md": "second" };

  test.each([
    ["cut short", zipOf(NOTES).subarray(0, 150), "cut short"],
    ["encrypted", withFirstRecord({ "a.md": "secret" }, (record) => record.writeUInt16LE(1, 8)), "encrypted"],
    ["a bomb", withFirstRecord(NOTES, (record) => record.writeUInt32LE(4e9, 24)), "bomb"],
    ["without notes", zipOf({ "photo.jpg": "x" }), "no notes"],
    ["empty", new Uint8Array(), "empty"],
    [
      "a picture",
      Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01", "latin1"),
      "not a file that Satchel can import",
    ],
    ["JSON", '{"notes": []}', "not a file that Satchel can import"],
    ["a database", databaseOf("CREATE TABLE notes (id)"), "Restore"],
    ["7z", Buffer.from("7z\xbc\xaf\x27\x1c", "latin1"), "Unpack"],
  ])("that is %s fails with its cause, and changes nothing", async (_, content, cause) => {
    const core = await coreWith("mine");
    const before = await everything(core);
    expect(await importFile(core, content)).toMatchObject({ state: "FAILED", error: expect.stringContaining(cause) });
    expect([await everything(core), core.reported]).toEqual([before, []]);
  });

  test.each([
    ["leads out of the archive", zipOf({ "../a.md": "x", "b.md": "second" }), "../"],
    ["leads out by backslashes", zipOf({ "x\\..\\..\\a.md": "x", "b.md": "second" }), "../"],
    ["is damaged", withFirstRecord(NOTES, (record) => record.writeUInt32LE(1, 16)), "damaged"],
    ["is encrypted", withFirstRecord(NOTES, (record) => record.writeUInt16LE(1, 8)), "encrypted"],
    ["is packed with bzip2", withFirstRecord(NOTES, (record) => record.writeUInt16LE(12, 10)), "method 12"],
    [
      "lies about its size",
      withFirstRecord({ ...NOTES, "a.md": new Uint8Array(30e6) }, (record) => record.writeUInt32LE(100, 24)),
      "bomb",
    ],
    ["is not text", zipOf({ ...NOTES, "a.md": new Uint8Array(100) }), "not a text file"],
    ["is too long", zipOf({ ...NOTES, "a.md": "word ".repeat(1_100_000) }), "5 MB"],
  ])("inside that %s is skipped, and the rest comes in", async (_, zip, cause) => {
    const core = startCore();
    const report = await importFile(core, zip);
    expect(report).toMatchObject({
      state: "DONE",
      done: 2,
      total: 2,
      skipped: [{ reason: expect.stringContaining(cause) }],
    });
    expect(await core.contents("memos")).toEqual(["second"]);
  });

  test("is told by its content, not its name", async () => {
    const core = startCore();
    expect(await importFile(core, zipOf(NOTES), "notes.md")).toMatchObject({ notes: 2 });
    expect(await importFile(core, "plain words", "README")).toMatchObject({ notes: 1, format: "markdown" });
    expect((await core.send("POST", "imports", "x")).status).toBe(400);
  });

  test("with any one byte changed never crashes the job", async () => {
    const zip = zipOf({ "a.md": "![](p.png) ".repeat(9), "p.png": "p" });
    const core = startCore();
    const jobs = [];
    for (let at = 0; at < zip.length; at += 2) jobs.push(await startImport(core, zip.with(at, zip[at] ^ 0xff)));
    for (const job of jobs) await finished(core, job);
    expect(core.reported).toEqual([]);
  });
});

describe("space", () => {
  test("that is too little is named before anything is written", async () => {
    const core = startCore({ hasRoomFor: async (bytes) => bytes <= 100 });
    expect(await importFolder(core, manyNotes(50))).toMatchObject({
      state: "FAILED",
      notes: 0,
      error: expect.stringContaining("too little space"),
    });
  });

  test("that runs out halfway stops the import, which can be undone", async () => {
    let isFull = false;
    const core = startCore({
      ensureRoom() {
        if (isFull) throw storageFull();
      },
    });
    await core.create("mine");
    afterFirstNotes(core, () => (isFull = true));
    const report = await importFolder(core, manyNotes(1000));
    expect(report).toMatchObject({ state: "FAILED", error: expect.stringContaining("full") });
    expect(report.notes).toBeGreaterThan(0);
    await core.post(`${report.name}:undo`);
    expect(await core.contents("memos")).toEqual(["mine"]);
  });

  const diskFault = new ApiError("unavailable", verbatim("The device could not read or write."), "STORAGE_IO");

  test.each([
    ["is named as the cause of a write that failed for want of it, though there is room again", true, storageFull()],
    ["is not blamed for a fault of the disk", false, diskFault],
  ])("%s", async (_name, wasSpent, cause) => {
    let isFailing = false;
    const core = startCore({
      isQuotaSpent: async () => wasSpent,
      ensureRoom() {
        if (isFailing) throw diskFault;
      },
    });
    afterFirstNotes(core, () => (isFailing = true));
    expect(await importFolder(core, manyNotes(400))).toMatchObject({ state: "FAILED", error: cause.message });
  });
});

describe("the job", () => {
  test("can be cancelled, and a second import brings the rest", async () => {
    const core = startCore();
    const job = await startImport(core, zipOf(manyNotes(1000)));
    expect(job).toMatchObject({ name: expect.stringMatching(/^imports\//), state: "RUNNING", filename: "notes.zip" });
    await afterFirstNotes(core, () => core.post(`${job.name}:cancel`));
    const { state, notes } = await finished(core, job);
    expect([state, notes < 1000]).toEqual(["CANCELLED", true]);
    expect(await importFolder(core, manyNotes(1000))).toMatchObject({ notes: 1000 - notes, unchanged: notes });
    expect((await core.get("imports")).imports.map(({ state }) => state)).toEqual(["DONE", "CANCELLED"]);
  });

  test.each([
    ["resumes from its copy", Number.POSITIVE_INFINITY, { state: "DONE", notes: 1000, unchanged: 0, done: 1000 }],
    ["says so if there was no room for a copy", 60_000, { state: "FAILED", error: expect.stringContaining("cut off") }],
  ])("whose tab closes %s", async (_, free, outcome) => {
    const core = startCore({ hasRoomFor: async (bytes) => bytes <= free });
    const job = await startImport(core, zipOf(manyNotes(1000)));
    const left = await afterFirstNotes(core, () => ({
      bytes: core.database.bytes(),
      files: [...core.platform.files.stored],
    }));
    const next = startCore({ database: openDatabase(left.bytes) });
    for (const [name, blob] of left.files) next.platform.files.stored.set(name, blob);
    await next.finishChores();
    await next.finishChores();
    expect(await next.get(job.name)).toMatchObject(outcome);
    expect(next.platform.files.stored.size).toBe(0);
    await finished(core, job);
  });

  test("is undone without a trace", async () => {
    const [from, to] = [startCore(), await coreWith("mine #own")];
    await fillWithEverything(from);
    const before = await everything(to);
    const report = await importFile(to, await exportZip(from));
    expect(await to.post(`${report.name}:undo`)).toMatchObject({ state: "UNDONE" });
    await to.finishChores();
    expect([await everything(to), to.platform.files.stored.size]).toEqual([before, 0]);
    expect(await to.search("draft")).toEqual([]);
  });

  test("leaves, when undone, the notes that were changed since, with their files", async () => {
    const core = startCore();
    const report = await importFolder(core, {
      "a.md": "![](p.png)",
      "b.md": "![](p.png) ![](q.png)",
      "c.md": "![](r.png)",
      "p.png": "p",
      "q.png": "q",
      "r.png": "r",
    });
    const { b } = await byTitle(core);
    await core.patch(b.name, { content: `${b.content} and my words` });
    await core.post(`${report.name}:undo`);
    expect(await notesOf(core)).toMatchObject([{ title: "b" }]);
    expect((await core.get("attachments")).attachments.map(({ filename }) => filename)).toEqual(["q.png", "p.png"]);
  });
});

test.each([
  ["works", async (texts) => structuredClone(texts.map(parseText))],
  ["fails", () => Promise.reject(new Error("gone"))],
])("an import derives the same with a parser that %s as with none", async (_, parse) => {
  const text = (index) => `---\nrating: ${index}\n---\n# Café ${index}\n**bo**ld #tag${index % 7} [[n${index + 1}]]`;
  const files = Object.fromEntries(Array.from({ length: 450 }, (_, index) => [`n${index}.md`, text(index)]));
  const parser = { run: vi.fn((_, texts) => parse(texts)), close: vi.fn() };
  async function derived(openParser) {
    const core = startCore({ openParser });
    expect(await importFolder(core, files)).toMatchObject({ state: "DONE", notes: 450 });
    const tables = ["note_facts", "note_links", "tag_counts"].map((table) => core.sql.all(`SELECT * FROM ${table}`));
    return [tables, (await core.get("search?q=bold+cafe+n450")).memos.length];
  }
  expect(await derived(async () => parser)).toEqual([(await derived())[0], 1]);
  expect(parser.run.mock.calls.flatMap(([, texts]) => texts)).toHaveLength(450);
  expect(parser.close).toHaveBeenCalledOnce();
});
