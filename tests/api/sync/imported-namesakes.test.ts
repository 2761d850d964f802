import { expect, test } from "vitest";
import { importFolder } from "../support/transfer.ts";
import { pairWith } from "./helpers.ts";

test("a link among imported namesakes leads to the same note on a device that is linked later", async () => {
  const { world, laptop } = await pairWith();
  const report = await importFolder(laptop, { "a/Plan.md": "one", "b/Plan.md": "two", "Index.md": "[[Plan]]" });
  const resolveOn = async (device) => (await device.post("links:resolve", { targets: ["Plan"] })).names[0];
  const meant = await resolveOn(laptop);
  const { memos } = await laptop.get("memos");
  // A first pull gets the notes in the order of their dates.
  const other = memos.find(({ name, title }) => title === "Plan" && name !== meant);
  expect(memos.flatMap(({ attributes }) => attributes)).toMatchObject([{ key: "keepsName" }]);
  await laptop.patch(other.name, { createTime: "2001-01-01T00:00:00Z" });
  await laptop.sync();
  expect(await resolveOn(await world.linkedDevice())).toBe(meant);

  await laptop.post(`${report.name}:undo`);
  expect((await laptop.get("memos")).memos.map(({ name }) => name)).toEqual([other.name]);
});
