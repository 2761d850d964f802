import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";

async function eraseHistory(core, name) {
  for (const version of (await core.get(`${name}/revisions`)).revisions) await core.remove(version.name);
}

test.each([
  ["a rename", "tags:rename", { from: "work", to: "task" }],
  ["a merge", "tags:rename", { from: "work", to: "job" }],
  ["a removal", "tags:remove", { tag: "work" }],
])("after a version is erased, %s is undone, and the erased words stay away", async (_, path, body) => {
  const core = startCore();
  const { name } = await core.create("Plan #work and #job\nhunter2\n\n#work/late");
  const job = await core.post(path, body);
  await core.patch(name, { content: (await core.get(name)).content.replace("\nhunter2", "") });
  await eraseHistory(core, name);
  await core.patch(name, { content: `First\n${(await core.get(name)).content}` });
  expect(await core.post(`${job.name}:undo`)).toMatchObject({ state: "UNDONE" });
  expect((await core.get(name)).content).toBe("First\nPlan #work and #job\n\n#work/late");
});

test("several changes of a tag are undone in turn", async () => {
  const core = startCore();
  const { name } = await core.create("#a #b #c");
  const first = await core.post("tags:rename", { from: "a", to: "b" });
  const second = await core.post("tags:rename", { from: "b", to: "c" });
  await eraseHistory(core, name);
  await core.post(`${second.name}:undo`);
  expect((await core.get(name)).content).toBe("#b #b #c");
  await core.post(`${first.name}:undo`);
  expect((await core.get(name)).content).toBe("#a #b #c");
});

test("a saved search follows back", async () => {
  const core = startCore();
  await core.create("#work #job");
  const { name } = await core.create({ type: "SEARCH", content: "#work plan" });
  const job = await core.post("tags:rename", { from: "work", to: "job" });
  await eraseHistory(core, name);
  await core.post(`${job.name}:undo`);
  expect((await core.get(name)).content).toBe("#work plan");
});
