import { expect, test } from "vitest";
import { startWorld } from "./helpers.ts";

const filterOf = async (client, username) => (await client.get(`users/${username}/views`)).memoViews[0].filter;

test("everyone's views follow a username, on their devices too", async () => {
  const world = startWorld();
  const ana = world.account("ana");
  await world.account("ben").create({ content: "by Ben", visibility: "PROTECTED" });
  const filter = `creator in ['users/ben', "users/benno"] && !search("users/ben")`;
  await ana.post("users/ana/views", { title: "Ben", filter });
  const laptop = await world.linkedDevice();
  await ana.patch("users/ben", { username: "benjamin" });
  await laptop.sync();
  const followed = await filterOf(laptop, "ana");
  expect(followed).toBe(`creator in ["users/benjamin", "users/benno"] && !search("users/ben")`);
  expect(await ana.contents(`memos?filter=${encodeURIComponent(followed)}`)).toEqual(["by Ben"]);
});

test("a profile's views follow the name that it takes when its device is linked", async () => {
  const world = startWorld();
  const laptop = world.addDevice();
  await laptop.post("users/owner/views", { title: "Mine", filter: 'creator == "users/owner"' });
  await laptop.link("ana");
  await laptop.sync();
  expect(await filterOf(world.account("ana"), "ana")).toBe('creator == "users/ana"');
});
