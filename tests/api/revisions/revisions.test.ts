import { expect, test } from "vitest";
import { DAY, startCore } from "../support/core.ts";

async function noteWith(content) {
  const core = startCore();
  const { name } = await core.create(content);
  const revisions = async () => (await core.get(`${name}/revisions?pageSize=1000`)).revisions;
  return {
    core,
    name,
    revisions,
    history: async () => (await revisions()).map((revision) => revision.content),
    edit(content, afterSeconds = 1) {
      core.pass(afterSeconds);
      return core.patch(name, { content });
    },
  };
}

test("each burst of editing keeps the text that it began with", async () => {
  const { core, name, edit, history } = await noteWith("a");
  await core.patch(name, { pinned: true });
  expect(await history()).toEqual([]);
  for (const content of ["ab", "abc", "abcd"]) await edit(content, 200);
  for (const [content, gap] of [
    ["abcde", 400],
    ["abcdef", 1],
  ])
    await edit(content, gap);
  expect(await history()).toEqual(["abcd", "a"]);
});

test("an edit that removes much is preceded by a revision, even within a burst; moving text is not", async () => {
  const [first, second] = ["the first half of a long thought", "and its quite different ending"];
  const { edit, history } = await noteWith("start");
  await edit(`${first}\n${second}`);
  await edit(`${second}\n${first}`);
  await edit(second);
  await edit("");
  expect(await history()).toEqual([second, `${second}\n${first}`, "start"]);
});

test("restoring keeps the text that it replaces", async () => {
  const { core, edit, history, revisions } = await noteWith({ title: "T", content: "old #a" });
  await edit("new #b");
  const [{ name, createTime }] = await revisions();
  expect(createTime).toBe("2026-03-04T05:06:07Z");
  expect(await core.post(`${name}:restore`)).toMatchObject({ title: "T", content: "old #a", tags: ["a"] });
  expect(await history()).toEqual(["new #b", "old #a"]);
  expect((await core.send("POST", `${name}x:restore`)).status).toBe(404);
});

test("revisions thin out with age, except those before a loss", async () => {
  const precious = "a paragraph that was deleted by mistake";
  const { core, edit, history } = await noteWith("0");
  for (let step = 1; step <= 24; step++) await edit(step === 10 ? precious : String(step), 600);
  const counts = [];
  for (const days of [0.5, 2, 10]) {
    await core.liveThrough(days * DAY);
    counts.push((await history()).length);
  }
  expect(counts).toEqual([24, 6, 2]);
  expect(await history()).toEqual([precious, "0"]);
});
