import { expect, test } from "vitest";
import { startWorld } from "./helpers.ts";

const viewsOf = async (client, username) => (await client.get(`users/${username}/views`)).memoViews;
const idOf = (view) => view.name.split("/").at(-1);

test("a view whose id is another user's gets a new one, and both users keep theirs", async () => {
  const world = startWorld();
  const ana = world.account("ana");
  const laptop = await world.linkedDevice();
  const view = await laptop.post("users/ana/views", { title: "Pinned", filter: "pinned" });
  await laptop.sync();

  const ben = world.account("ben");
  await laptop.link("ben", { confirmOtherAccount: true });
  expect(await laptop.sync()).toMatchObject({ state: "SYNCED", refusedCount: 0 });

  const bensViews = await viewsOf(ben, "ben");
  expect(bensViews).toMatchObject([{ title: "Pinned", filter: "pinned" }]);
  expect(idOf(bensViews[0])).not.toBe(idOf(view));
  expect(await viewsOf(laptop, "ben")).toEqual(bensViews);
  expect(await viewsOf(ana, "ana")).toEqual([view]);
});
