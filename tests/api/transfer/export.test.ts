import { posix } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { coreWith, DAY, startCore } from "../support/core.ts";
import { forAll, textOf } from "../support/property.ts";
import {
  everything,
  exportZip,
  filesOf,
  fillWithEverything,
  importFile,
  notePaths,
  notesOf,
  textAt,
} from "../support/transfer.ts";

const frontMatterOf = (text) => parse(/^---\n(.*?)\n---\n/s.exec(text)[1]);

function expectSafeEverywhere(paths) {
  const keys = paths.map((path) => path.normalize("NFD").toLowerCase());
  expect(new Set(keys).size).toBe(paths.length);
  for (const name of paths.flatMap((path) => path.split("/"))) {
    expect(name).not.toMatch(/[<>:"\\|?*\p{Cc}]|[. ]$|^$|^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/iu);
    expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
  }
}

describe("the whole archive", () => {
  test("is a folder of Markdown whose links lead to its attachments", async () => {
    const core = startCore();
    await fillWithEverything(core);
    const files = filesOf(await exportZip(core));
    expect(notePaths(files)).toEqual([
      ".trash/2026-03-04 Deleted from the archive.md",
      "2019/2019-01-02 Also shows it.md",
      "2026/2026-03-04 Go in autumn.md",
      "2026/Trip.md",
      "Shelf.md",
      "Shelf/Script.md",
    ]);
    expect(frontMatterOf(textAt(files, "2026/Trip.md"))).toMatchObject({
      title: "Trip",
      created: "2026-03-04T05:06:07Z",
      tags: ["travel/japan"],
      pinned: true,
      rating: 7,
      place: "Kyoto",
      coordinates: [35, 135.75],
      attachments: ["[[attachments/scan 2 100%.png]]"],
    });
    expect(textAt(files, "2026/attachments/scan 2 100%.png")).toBe("scan bytes");
    for (const path of notePaths(files).filter((path) => /Also shows|Trip/.test(path))) {
      const [, link] = /\]\((.*?)\)/.exec(textAt(files, path));
      expect(textAt(files, posix.join(posix.dirname(path), decodeURIComponent(link)))).toBe("photo bytes");
    }
    expect(JSON.parse(textAt(files, "_satchel/manifest.json"))).toMatchObject({ format: "satchel", version: 2 });
  });

  test("gives back every kind of data, and adds nothing the second time", async () => {
    const [from, to] = [startCore(), startCore()];
    await fillWithEverything(from);
    const zip = await exportZip(from);
    const report = await importFile(to, zip);
    expect(report).toMatchObject({
      state: "DONE",
      format: "satchel",
      notes: 6,
      attachments: 4,
      skipped: [],
      warnings: [],
    });
    expect(await everything(to)).toEqual(await everything(from));
    expect(await importFile(to, zip)).toMatchObject({
      notes: 0,
      attachments: 0,
      updated: 0,
      unchanged: 6,
      skipped: [],
    });
    expect(await everything(to)).toEqual(await everything(from));
    expect(await to.search("draft")).toHaveLength(1);
  });

  test("gives back hostile titles and bodies byte for byte, under safe names", async () => {
    const pieces = [
      ...[
        "---",
        "\n",
        "\r\n",
        "\r",
        "\0",
        "\uFEFF",
        "\u2028",
        "\x85",
        " ",
        ".",
        "..",
        "/",
        "\\",
        ":",
        "- ",
        "#",
        '"',
        "'",
      ],
      ...[
        "title: x",
        "CON",
        "nul.txt",
        "plan",
        "Plan",
        "é",
        "e\u0301",
        "会议",
        "😀",
        "%20",
        "```",
        "|",
        "*",
        "[[",
        "]]",
        "true",
      ],
      ...[
        "![](/file/attachments/pic/a.png)",
        "file/attachments/pic",
        "attachments/a.png",
        "![](data:image/png;base64,AAAA)",
      ],
    ];
    const note = fc.record({ title: textOf(pieces, { maxLength: 6 }), content: textOf(pieces, { maxLength: 14 }) });
    await forAll(
      [fc.array(note, { minLength: 1, maxLength: 12 })],
      async (notes) => {
        const [from, to] = [startCore(), startCore()];
        await from.post("attachments?attachmentId=pic", { filename: "a.png", content: "AAAA" });
        for (const note of notes) await from.create(note);
        const zip = await exportZip(from);
        const files = filesOf(zip);
        expectSafeEverywhere(Object.keys(files));
        expect(
          notePaths(files)
            .map((path) => frontMatterOf(textAt(files, path)).title ?? "")
            .sort(),
        ).toEqual(notes.map(({ title }) => title).sort());
        expect(await importFile(to, zip)).toMatchObject({ state: "DONE", skipped: [], warnings: [] });
        expect(await everything(to)).toEqual(await everything(from));
      },
      40,
    );
  });

  test("gives namesakes, device names and long titles files of their own", async () => {
    const titles = ["plan", "Plan", "CON", "汉".repeat(200), "汉".repeat(201), ...Array(12).fill("same")];
    const files = filesOf(await exportZip(await coreWith(...titles.map((title) => ({ title, content: title })))));
    expect(notePaths(files)).toHaveLength(titles.length);
    expect(notePaths(files)).toEqual(expect.arrayContaining(["2026/plan.md", "2026/Plan 2.md", "2026/_CON.md"]));
    expectSafeEverywhere(Object.keys(files));
  });

  test("keeps a title that looks like a list and a body that starts with a rule, even without the manifest", async () => {
    const note = { title: "- shopping", content: "---\nmilk: 2\n---\nbread" };
    const [[path, bytes]] = Object.entries(filesOf(await exportZip(await coreWith(note)))).filter(([path]) =>
      path.endsWith(".md"),
    );
    const core = startCore();
    await importFile(core, bytes, path);
    expect(await notesOf(core)).toMatchObject([note]);
  });

  test("holds nothing of the tables that it does not name", async () => {
    const core = await coreWith("a note");
    await core.post("memos", { content: "another" }, { "Idempotency-Key": "a-secret-key" });
    core.sql.script("ALTER TABLE users ADD COLUMN password_hash TEXT DEFAULT 'a-secret-hash'");
    const files = filesOf(await exportZip(core));
    const text = Object.keys(files)
      .map((path) => textAt(files, path))
      .join();
    expect(text).toContain("another");
    expect(text).not.toMatch(
      new RegExp(`a-secret|${core.sql.get("SELECT value FROM meta WHERE key = 'device'").value}`),
    );
  });

  test("is made with storage full, and names a file that has gone missing", async () => {
    const core = startCore();
    await fillWithEverything(core);
    core.platform.files.stored.delete(core.sql.get("SELECT hash FROM attachments WHERE filename = 'loose.txt'").hash);
    core.sql.script("PRAGMA query_only = ON");
    const job = await core.post("exports", {});
    expect(notePaths(filesOf(await exportZip(core, `exportId=${job.name.split("/")[1]}`)))).toHaveLength(6);
    expect(await core.get(job.name)).toMatchObject({
      state: "DONE",
      done: 6,
      error: expect.stringContaining("loose.txt"),
    });
  });

  test("of very repetitive notes is not taken for a bomb, and an old trash gets its time anew", async () => {
    const [from, to] = [startCore(), startCore()];
    await from.remove((await from.create("x ".repeat(100_000))).name);
    const zip = await exportZip(from);
    expect(zip.length).toBeGreaterThan(200_000 / 50);
    to.pass(40 * DAY);
    await importFile(to, zip);
    await to.finishChores();
    expect(await notesOf(to, "DELETED")).toHaveLength(1);
  });
});

describe("a part", () => {
  const titlesIn = async (core, query) =>
    notePaths(filesOf(await exportZip(core, query))).map((path) => posix.basename(path, ".md"));

  test("is a search's results, a filter's, a state's or a selection", async () => {
    const core = startCore();
    const apple = await core.create({ title: "apple", content: "#fruit" });
    await core.create({ title: "pear", content: "#fruit", pinned: true });
    const kale = await core.create({ title: "kale", content: "", state: "ARCHIVED" });
    expect(await titlesIn(core, "q=%23fruit")).toEqual(["apple", "pear"]);
    expect(await titlesIn(core, "filter=pinned")).toEqual(["pear"]);
    expect(await titlesIn(core, "state=ARCHIVED")).toEqual(["kale"]);
    expect(await titlesIn(core, `among=${apple.name}`)).toEqual(["apple"]);
    const job = await core.post("exports", { names: [apple.name, kale.name] });
    expect(await titlesIn(core, `exportId=${job.name.split("/")[1]}`)).toEqual(["apple", "kale"]);
    expect((await core.send("GET", "export?filter=nonsense(")).status).toBe(400);
  });

  test("leaves out history, trashed files and settings, and is no backup", async () => {
    const core = startCore();
    await fillWithEverything(core);
    const files = filesOf(await exportZip(core, "q=draft"));
    expect(
      Object.keys(files)
        .map((path) => textAt(files, path))
        .join(),
    ).not.toMatch(/First draft|dropped|dark|in no note/);
    expect((await core.get("backup")).lastBackupTime).toBeUndefined();
  });

  test("of one note is its Markdown, or a ZIP if it has attachments", async () => {
    const core = startCore();
    const { trip } = await fillWithEverything(core);
    const plain = await core.fetch(`${(await core.create({ title: "Käse\r\n/x", content: "text" })).name}:export`);
    expect(plain.headers.get("Content-Disposition")).toContain("K%C3%A4se%20x.md");
    expect(await plain.text()).toMatch(/\n---\ntext$/);
    const zipped = await core.fetch(`${trip.name}:export`);
    expect(notePaths(filesOf(new Uint8Array(await zipped.arrayBuffer())))).toEqual(["2026/Trip.md"]);
  });
});
