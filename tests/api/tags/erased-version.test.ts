import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";

test.each([
  ["a rename", "other", "Plan #work"],
  ["a merge, which leaves the note alone", "#job", "Plan #job"],
])("after a version is erased, %s is undone", async (_, other, expected) => {
  const core = startCore();
  await core.create(other);
  const { name } = await core.create("Plan #work");
  const job = await core.post("tags:rename", { from: "work", to: "job" });
  const [version] = (await core.get(`${name}/revisions`)).revisions;
  await core.remove(version.name);
  expect(await core.post(`${job.name}:undo`)).toMatchObject({ state: "UNDONE" });
  expect((await core.get(name)).content).toBe(expected);
});
