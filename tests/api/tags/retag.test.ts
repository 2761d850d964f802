import { expect, test } from "vitest";
import { MAX_TAG_LENGTH } from "../../../worker/contract/limits.ts";
import { coreWith, startCore } from "../support/core.ts";
import { openDatabase } from "../support/database.ts";

test.each([
  ["#Trip #Trip/food #Tripod #trip", "#travel #travel/food #Tripod #trip"],
  ["`#Trip` https://x.org/#Trip [#Trip](y) \\#Trip #Trip", "`#Trip` https://x.org/#Trip [#Trip](y) \\#Trip #travel"],
  ["```\r\n#Trip\r\n```\r\n\r\n> - a\t#Trip\r\n", "```\r\n#Trip\r\n```\r\n\r\n> - a\t#travel\r\n"],
  ["_#Trip_ **#Trip**, $#Trip$", "_#travel_ **#travel**, $#Trip$"],
  ["| #Trip |\n|-|\n| a#Trip#Trip |", "| #travel |\n|-|\n| a#travel#travel |"],
  ["[#Trip] #Trip\n\n[#Trip]: /x", "[#Trip] #travel\n\n[#Trip]: /x"],
])("renaming Trip to travel in %j", async (before, after) => {
  const core = await coreWith(before);
  expect(await core.post("tags:rename", { from: "Trip", to: "#travel" })).toMatchObject({
    state: "DONE",
    done: 1,
    total: 1,
  });
  expect(await core.contents("memos")).toEqual([after]);
});

test.each([
  ["call #x", "call x"],
  ["- [ ] ask #a #x #b", "- [ ] ask #a x #b"],
  ["再说。#x", "再说。x"],
  ["#x\r\n\r\ntext\r\n#x #x\r\n\r\n#x/y\r\n", "text\r\n"],
  ["one\n\n#x\n\ntwo\n#x\nthree", "one\n\ntwo\nthree"],
  ["text\n\n#x/y #x", "text"],
  ["#a #x #b\nmore", "#a #b\nmore"],
  ["#x #b", "#b"],
  ["one #x\ntwo `#x`", "one x\ntwo `#x`"],
  ["I like #x a lot", "I like x a lot"],
  ["#a#x then", "#a x then"],
])("removing x from %j", async (before, after) => {
  const core = await coreWith(before);
  const job = await core.post("tags:remove", { tag: "x" });
  expect(await core.contents("memos")).toEqual([after]);
  await core.post(`${job.name}:undo`);
  expect(await core.contents("memos")).toEqual([before]);
});

test("a preview shows the lines as a removal will leave them, and changes nothing", async () => {
  const notes = ["call #home", "I went #home early #a #home", `${"long ".repeat(30)}#home\n\n#home`, "#Home"];
  const core = await coreWith(...notes.toReversed());
  const long = `…${"long ".repeat(10)}`;
  expect(await core.get("tags:previewRemove?tag=home")).toEqual({
    noteCount: 3,
    lines: [
      { before: "call #home", after: "call home" },
      { before: "I went #home early #a #home", after: "I went home early #a home" },
      { before: `${long}#home`, after: `${long}home` },
      { before: "#home", after: "" },
    ],
  });
  const { lines } = await core.get("tags:previewRemove?tag=home&keepWords=false");
  expect(await core.contents("memos")).toEqual(notes);
  await core.post("tags:remove", { tag: "home", keepWords: false });
  expect(lines.slice(0, 2).map(({ after }) => after)).toEqual(["call", "I went home early #a"]);
  expect((await core.contents("memos")).slice(0, 2)).toEqual(["call", "I went home early #a"]);
});

const LONG = "A line of a long note.\n".repeat(3000);

test.each([
  ["a word is added to its line", "call #work", "call #job today", "call #work today"],
  ["words are added around it", "#work", "my #job list", "my #work list"],
  ["its line is rewritten", "one #work\ntwo", "three #job four\ntwo", "three #work four\ntwo"],
  ["the note had the new name too", "#job and #work", "#job and also #job", "#job and also #work"],
  ["the new name is written since", "a #work\nb", "a #job\nb #job", "a #work\nb #job"],
  ["it is deleted beside the new name", "a #work\nb #job", "b #job", "b #job"],
  ["its line is moved", "a #work\nb\nc\nd #job\n", "b\nc\nd #job\na #job\n", "b\nc\nd #job\na #work\n"],
  ["lines repeat", "x #job\nx #work\nx #job", "x #job\nx #job!\nx #job", "x #job\nx #work!\nx #job"],
  ["it is given a level below", "a #work", "a #job/new", "a #work/new"],
  ["it is made another tag", "a #work", "a #jobs", "a #jobs"],
  ["the note is long", `${LONG}#work`, `New\n${LONG}#job too`, `New\n${LONG}#work too`],
])("undoing a rename when %s", async (_, before, edited, undone) => {
  const core = startCore();
  const { name } = await core.create(before);
  const job = await core.post("tags:rename", { from: "work", to: "job" });
  await core.patch(name, { content: edited });
  await core.post(`${job.name}:undo`);
  expect((await core.get(name)).content).toBe(undone);
});

test.each([
  ["call #home", "call home today", "call #home today"],
  ["text\n\n#home", "text and more", "text and more\n\n#home"],
  ["#home\n\ntext", "Some text", "#home\n\nSome text"],
  ["#a #home #b", "#a #b #c", "#a #home #b #c"],
  ["call #home", "write to them", "write to them\n\n#home"],
  ["#home", "words", "#home words"],
])("undoing a removal from %j, which has become %j", async (before, edited, undone) => {
  const core = startCore();
  const { name } = await core.create(before);
  const job = await core.post("tags:remove", { tag: "home" });
  await core.patch(name, { content: edited });
  await core.post(`${job.name}:undo`);
  expect((await core.get(name)).content).toBe(undone);
});

test("undoing a merge separates the tags again, and keeps edits made since", async () => {
  const core = await coreWith("one #a", "two #b", { content: "three #a/c", state: "ARCHIVED" });
  await core.patch("users/owner/settings/TAGS", { tagsSetting: { tags: { "a/c": { pinned: true } } } });
  const styled = async () => Object.keys((await core.get("users/owner/settings/TAGS")).tagsSetting.tags);
  core.pass(60);
  const job = await core.post("tags:rename", { from: "a", to: "b" });
  expect([await core.tagCounts(), await styled()]).toEqual([{ b: 2 }, ["a/c", "b/c"]]);
  const [, one] = (await core.get("memos")).memos;
  expect(one.updateTime).toBe(one.createTime);
  await core.patch(one.name, { content: "ONE #b" });
  expect(await core.post(`${job.name}:undo`)).toMatchObject({ state: "UNDONE", done: 0 });
  expect([await core.contents("memos"), await core.contents("memos?state=ARCHIVED")]).toEqual([
    ["two #b", "ONE #a"],
    ["three #a/c"],
  ]);
  expect(await styled()).toEqual(["a/c"]);
});

test("a long rename lets other requests through, and can be cancelled", async () => {
  const core = await coreWith(...Array(200).fill("#a"));
  const { name } = await core.post("tags:rename?async=true", { from: "a", to: "b" });
  await new Promise((resolve) => core.app.subscribe(({ changes }) => changes.length > 0 && resolve()));
  const { done } = await core.post(`${name}:cancel`);
  await core.finishChores();
  expect(await core.tagCounts()).toEqual({ a: 200 - done, b: done });
});

test("a rename that its tab left unfinished is resumed, and renames each note once", async () => {
  const core = await coreWith(...Array(60).fill("#a"));
  const { name } = await core.post("tags:rename?async=true", { from: "a", to: "a/b" });
  const bytes = await new Promise((resolve) =>
    core.app.subscribe(({ changes }) => changes.length > 0 && resolve(core.database.bytes())),
  );
  const next = startCore({ database: openDatabase(bytes) });
  expect((await next.get(name)).state).toBe("RUNNING");
  await next.finishChores();
  expect(await next.tagCounts()).toEqual({ a: 60, "a/b": 60 });
});

test.each(["", "two words", "a//b", "a."])("%j is refused as a name", async (to) => {
  const { status, json } = await startCore().send("POST", "tags:rename", { from: "a", to });
  expect([status, json.message]).toEqual([400, expect.stringMatching(/^to: /)]);
});

test("a rename that would make a tag below it too long is refused", async () => {
  const core = await coreWith(`#a/${"b".repeat(MAX_TAG_LENGTH - 2)}`);
  const { status, json } = await core.send("POST", "tags:rename", { from: "a", to: "longer" });
  expect([status, json.message]).toEqual([400, expect.stringMatching(/would be too long/)]);
  const to = "b".repeat(MAX_TAG_LENGTH + 1);
  await expect(core.post("tags:rename", { from: "a", to })).rejects.toThrow(/200 characters at most/);
});
