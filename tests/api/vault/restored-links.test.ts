import { expect, test } from "vitest";
import { unlockedCore } from "../support/vault.ts";

test("a restored link between protected notes follows a rename that came while the note did not have it", async () => {
  const core = await unlockedCore();
  const target = await core.create({ title: "Old", protected: true });
  const { name } = await core.create({ content: "See [[Old]]", protected: true });
  await core.patch(name, { content: "Nothing" });
  await core.patch(target.name, { title: "New" });
  const [version] = (await core.get(`${name}/revisions`)).revisions;
  await core.post(`${version.name}:restore`);
  expect((await core.get(name)).content).toBe("See [[New]]");
});
