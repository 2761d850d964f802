import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { MAX_PAGE_BYTES } from "../../../worker/contract/limits.ts";
import { insertRevision } from "../../../worker/core/model/revisions/keep.ts";
import { ON_SERVER, startCore } from "../support/core.ts";
import { forAll, textOf } from "../support/property.ts";
import { textInShape } from "../support/shapes.ts";
import { exportZip, importFile } from "../support/transfer.ts";
import { hasMarker, MARKER, markedIn, unlockedCore } from "../support/vault.ts";
import { pairWith } from "../sync/helpers.ts";
import { contentsOf, historyBytes, historyOf, tablesWith, textsAfterCuts, usedBytes } from "./helpers.ts";

async function noteThrough(client, [first, ...later]) {
  const { name } = await client.create(first);
  for (const [index, content] of later.entries()) await client.patch(`${name}?editSession=s${index}`, { content });
  return name;
}

/** Saving a long text takes far longer than keeping it as a revision. */
async function noteWithHistory(core, texts) {
  const { name } = await core.create("now");
  core.app.services.store.write((transaction) => {
    const { id } = transaction.sql.get("SELECT max(id) AS id FROM notes");
    for (const [time, content] of texts.entries()) {
      const times = { createTime: time, endTime: time, reviewTime: null };
      insertRevision(transaction, id, { uid: transaction.newId(), title: "", content, ...times });
    }
  });
  return name;
}

describe("the history of a long note", () => {
  test("grows by about what each edit changes", async () => {
    const core = startCore();
    const texts = textsAfterCuts(60_000, 10);
    const name = await noteThrough(core, texts);
    expect(historyBytes(core.sql)).toBeLessThan(texts[0].length + 10 * 4000);
    expect(await contentsOf(core, name)).toEqual(texts.slice(0, -1).reverse());
  });

  test("takes under 2 MB after 100 cuts from 1 MB", async () => {
    const core = startCore();
    const before = usedBytes(core.sql);
    await noteWithHistory(core, textsAfterCuts(1_000_000, 99));
    expect(usedBytes(core.sql) - before).toBeLessThan(2_000_000);
  });

  test.each(["prose on one line", "log", "stack traces"])("shares its passages in %s too", async (shape) => {
    const core = startCore();
    await noteWithHistory(core, textsAfterCuts(200_000, 20, shape));
    expect(historyBytes(core.sql)).toBeLessThan(200_000 + 20 * 5000);
  });

  test("shares paragraphs that differ only in a number", async () => {
    const core = startCore();
    const paragraphs = Array.from({ length: 400 }, (_, number) => `${number} ${"the same words again ".repeat(25)}`);
    const texts = Array.from({ length: 20 }, (_, cuts) =>
      paragraphs.filter((_, number) => number % 20 > 0 || number / 20 >= cuts).join("\n\n"),
    );
    await noteWithHistory(core, texts);
    expect(historyBytes(core.sql)).toBeLessThan(texts[0].length + 20 * 6000);
  });

  test("gives every text back exactly, whichever versions are erased", async () => {
    const passage = textOf(["a", " ", "\n", "\0", "\ufeff", "é", "😀", "字"], {
      minLength: 1,
      maxLength: 900,
      size: "max",
    });
    const picks = fc.array(fc.nat(), { maxLength: 30, size: "max" });
    const versions = fc.array(fc.tuple(picks, fc.boolean()), { minLength: 1, maxLength: 6 });
    await forAll(
      [fc.array(passage, { minLength: 1, maxLength: 8 }), versions],
      async (passages, versions) => {
        const core = startCore();
        const texts = versions.map(([picks]) => picks.map((pick) => passages[pick % passages.length]).join(""));
        const name = await noteWithHistory(core, texts);
        const revisions = (await historyOf(core, name)).reverse();
        for (const [index, [, isErased]] of versions.entries()) if (isErased) await core.remove(revisions[index].name);
        expect((await contentsOf(core, name)).reverse()).toEqual(texts.filter((_, index) => !versions[index][1]));
        for (const revision of await historyOf(core, name)) await core.remove(revision.name);
        expect(historyBytes(core.sql)).toBe(0);
      },
      30,
    );
  });

  test("comes in pages that end at a budget, or as summaries", async () => {
    const core = startCore();
    const texts = textsAfterCuts(1_000_000, 6);
    const name = await noteWithHistory(core, texts);
    const page = await core.get(`${name}/revisions`);
    expect(page.revisions).toHaveLength(Math.floor(MAX_PAGE_BYTES / 1_000_000));
    expect(await contentsOf(core, name)).toEqual(texts.toReversed());

    const { revisions, nextPageToken } = await core.get(`${name}/revisions?view=SUMMARY`);
    expect(nextPageToken).toBe("");
    expect(revisions.map(({ length }) => length)).toEqual(texts.map(({ length }) => length).reverse());
    const { content, ...rest } = page.revisions[0];
    expect(revisions[0]).toEqual({ ...rest, snippet: content.slice(0, 200), length: content.length });
    expect(await core.get(revisions[0].name)).toEqual(page.revisions[0]);
  });

  test("passes through an archive whole, and a second import adds nothing", async () => {
    const core = startCore();
    const name = await noteThrough(core, textsAfterCuts(30_000, 5));
    const copy = startCore();
    const zip = await exportZip(core);
    for (const _ of [1, 2]) await importFile(copy, zip);
    expect(await historyOf(copy, name)).toEqual(await historyOf(core, name));
    expect(historyBytes(copy.sql)).toBe(historyBytes(core.sql));
  });

  test.skipIf(ON_SERVER)(
    "leaves no plain chunk when the note is protected, and comes back when it is not",
    async () => {
      const core = await unlockedCore();
      const texts = textsAfterCuts(20_000, 3).map((text) => text.replaceAll(".\n", ` ${MARKER}.\n`));
      const name = await noteThrough(core, texts);
      expect(hasMarker(core.database.bytes())).toBe(true);
      await core.protect({ name });
      await core.finishChores();
      expect(await markedIn(core)).toEqual([]);
      expect(await contentsOf(core, name)).toEqual(texts.slice(0, -1).reverse());
      expect((await historyOf(core, name, "&view=SUMMARY"))[0].length).toBe(texts[2].length);
      await core.patch(name, { protected: false });
      expect(await contentsOf(core, name)).toEqual(texts.slice(0, -1).reverse());
      expect(historyBytes(core.sql)).toBeLessThan(2 * texts[0].length);
    },
  );

  test("that database 12 stored whole is readable at once, and shrinks in the background", async () => {
    const core = startCore();
    const { name } = await core.create("now");
    const texts = textsAfterCuts(100_000, 12);
    for (const [time, content] of texts.entries()) {
      core.sql.run(
        "INSERT INTO revisions (uid, note_id, create_time, end_time, title, content) SELECT ?1, id, ?2, ?2, '', ?3 FROM notes",
        [`old${time}`, time, content],
      );
    }
    const read = async () => [await historyOf(core, name), await historyOf(core, name, "&view=SUMMARY")];
    const before = await read();
    expect(before[0].map(({ content }) => content)).toEqual(texts.toReversed());
    await core.finishChores();
    expect(await read()).toEqual(before);
    expect(historyBytes(core.sql)).toBeLessThan(150_000);
  });

  test("is erased with its note on a linked device, without being read or copied for sync", async () => {
    const { laptop, phone, agreed } = await pairWith();
    const name = await noteWithHistory(laptop, textsAfterCuts(20_000, 5));
    await agreed((client) => contentsOf(client, name));
    await laptop.remove(name);
    const get = vi.spyOn(laptop.sql, "get");
    await laptop.remove(`${name}?erase=true`);
    expect(get.mock.calls.filter(([statement]) => statement.includes("revision_chunks"))).toEqual([]);
    expect(laptop.sql.get("SELECT total(length(base)) AS length FROM pending").length).toBeLessThan(5000);
    expect(await agreed((client) => client.status("GET", name))).toBe(404);
    for (const { sql } of [laptop, phone]) expect(historyBytes(sql)).toBe(0);
  });

  test("tells of a missing chunk, and restores no text without it", async () => {
    const core = startCore();
    const name = await noteWithHistory(core, [textInShape("prose", 20_000)]);
    core.sql.run("DELETE FROM revision_chunks WHERE id = 3");
    const [revision] = await historyOf(core, name, "&view=SUMMARY");
    expect((await core.send("POST", `${revision.name}:restore`)).json.message).toContain("is damaged");
    expect((await core.get(name)).content).toBe("now");
  });
});

describe("erasing a version", () => {
  test.each([100, 20_000])("of %i bytes takes its words off every replica, and leaves the others", async (bytes) => {
    const text = textInShape("prose", bytes);
    const withWord = (word) => `${text.slice(0, bytes / 2)} ${word} ${text.slice(bytes / 2)}`;
    const { world, laptop, phone, name, agreed } = await pairWith(withWord("first"));
    for (const word of ["hunter2", "third", "fourth"]) {
      await laptop.patch(`${name}?editSession=${word}`, { content: withWord(word) });
      await agreed((client) => contentsOf(client, name));
    }
    expect(tablesWith(phone.sql, "hunter2")).toHaveLength(1);
    const [, secret] = await historyOf(phone, name);
    await phone.remove(secret.name);
    expect(tablesWith(phone.sql, "hunter2")).toEqual([]);
    expect(await agreed((client) => contentsOf(client, name), [phone, laptop])).toEqual(
      ["third", "first"].map(withWord),
    );
    for (const { sql } of [laptop, phone, world.server]) expect(tablesWith(sql, "hunter2")).toEqual([]);
    expect(await phone.status("DELETE", secret.name)).toBe(404);
  });

  test("is refused through another note, and while an overlap needs it", async () => {
    const core = startCore();
    const name = await noteThrough(core, ["a", "b"]);
    const other = await core.create("other");
    const [revision] = await historyOf(core, name);
    expect(await core.status("DELETE", revision.name.replace(name, other.name))).toBe(404);

    await core.post(`${name}/conflicts`, { base: "a", first: "b", second: "c" });
    const [original] = await historyOf(core, name);
    expect((await core.send("DELETE", original.name)).json.message).toContain("Settle them first");
    const [conflict] = (await core.get(`${name}/conflicts`)).conflicts;
    await core.post(`${conflict.name}:settle`, { choices: [] });
    await core.remove(original.name);
    expect(await contentsOf(core, name)).toEqual(["b", "a", "a"]);
  });

  test.skipIf(ON_SERVER)("of a protected note needs it unlocked", async () => {
    const core = await unlockedCore();
    const name = await noteThrough(core, [{ content: "a", protected: true }, "b"]);
    const [revision] = await historyOf(core, name);
    await core.lock();
    for (const method of ["GET", "DELETE"]) expect(await core.reason(method, revision.name)).toBe("VAULT_LOCKED");
    await core.unlock();
    await core.remove(revision.name);
    expect(await historyOf(core, name)).toEqual([]);
  });
});
