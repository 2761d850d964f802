import { expect, test } from "vitest";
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
  ["text #x", "text"],
  ["text\n\n#x/y #x", "text"],
  ["#a #x #b\nmore", "#a #b\nmore"],
  ["#x #b", "#b"],
  ["one #x\ntwo `#x`", "one\ntwo `#x`"],
  ["I like #x a lot", "I like x a lot"],
  ["#a#x then", "#a x then"],
])("removing x from %j", async (before, after) => {
  const core = await coreWith(before);
  await core.post("tags:remove", { tag: "x" });
  expect(await core.contents("memos")).toEqual([after]);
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
