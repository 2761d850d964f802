import { expect, test } from "vitest";
import { intercept, lost, pairWith } from "./helpers.ts";

test.each([
  ["request", () => lost()],
  ["reply", (_request, deliver) => deliver().then(lost)],
])("sync goes on if a note is erased after the %s for its new version was lost", async (_, lose) => {
  const { world, laptop, name, agreed } = await pairWith("first");
  await laptop.patch(name, { content: "second" });
  intercept(world, "records:push", lose);
  await laptop.run();
  intercept(world, "records:push");
  await laptop.remove(`${name}?erase=true`);
  await laptop.create("later");
  expect(await agreed((client) => client.search("first OR second OR later"))).toEqual(["later"]);
  expect(await laptop.sync()).toMatchObject({ state: "SYNCED" });
  expect(world.server.sql.all("SELECT 1 FROM revisions")).toEqual([]);
});
