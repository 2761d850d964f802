import fc from "fast-check";
import { expect, test } from "vitest";
import { allPages, coreWith, startCore } from "../support/core.ts";
import { forAll } from "../support/property.ts";

const time = (second) => new Date(second * 1000).toISOString();
const second = fc.integer({ min: -2, max: 2 });

const ORDERS = {
  "": (note) => [-note.created],
  "create_time asc": (note) => [note.created],
  "update_time desc,name asc": (note) => [-note.updated, note.created],
  "create_time,pinned": (note) => [-note.pinned, -note.created],
  "pinned, updateTime asc": (note) => [-note.pinned, note.updated],
};

test("pages give every note once, in order, ties newest first", async () => {
  const notes = fc.array(fc.record({ created: second, updated: second, pinned: fc.boolean() }), { maxLength: 14 });
  await forAll(
    [notes, fc.constantFrom(...Object.keys(ORDERS)), fc.integer({ min: 1, max: 4 })],
    async (notes, orderBy, size) => {
      const core = startCore();
      for (const [index, { created, updated, pinned }] of notes.entries()) {
        await core.create({ content: String(index), createTime: time(created), updateTime: time(updated), pinned });
      }
      const expected = notes
        .map((note, index) => [...ORDERS[orderBy](note), -index])
        .sort((a, b) => a.map((key, at) => key - b[at]).find(Boolean))
        .map((keys) => String(Math.abs(keys.at(-1))));
      const listed = await allPages(core, `memos?pageSize=${size}&orderBy=${orderBy}`);
      expect(listed.map((note) => note.content)).toEqual(expected);
    },
  );
});

test("a page token holds its place while notes come and go", async () => {
  const core = await coreWith("a", "b", "c", "d");
  const { memos, nextPageToken } = await core.get("memos?pageSize=2");
  await core.remove(`${memos[1].name}?erase=true`);
  await core.create("e");
  expect(await core.contents(`memos?page_size=2&page_token=${nextPageToken}`)).toEqual(["b", "a"]);
});

test("a page holds 50 notes by default, and 1,000 at most", async () => {
  const core = startCore();
  core.fill(Array.from({ length: 1001 }, String));
  const lengths = ["", "0", "-1", "5000"].map(async (size) => (await core.contents(`memos?pageSize=${size}`)).length);
  expect(await Promise.all(lengths)).toEqual([50, 50, 50, 1000]);
});

test("among picks named notes, and positions sort as the list does", async () => {
  const core = await coreWith("a", { content: "b", pinned: true }, "c");
  const { memos, positions } = await core.get("memos?orderBy=pinned&showPositions=true");
  expect(positions).toEqual(positions.toSorted().reverse());
  expect(await core.contents(`memos?among=${memos[2].name},memos/unknown`)).toEqual(["a"]);
});

test("a brief list names the same notes, without their text", async () => {
  const core = await coreWith("a", "b");
  const { memos } = await core.get("memos");
  expect((await core.get("memos?brief=true")).memos).toMatchObject(memos.map(({ name }) => ({ name, content: "" })));
});
