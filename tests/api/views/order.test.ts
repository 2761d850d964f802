import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { exportZip, importFile } from "../support/transfer.ts";
import { pairWith } from "../sync/helpers.ts";

const OLDEST = { title: "Old", filter: "pinned", orderBy: "create_time asc" };

test("a view keeps its order until that is changed", async () => {
  const core = startCore();
  const { name } = await core.post("users/owner/views", OLDEST);
  expect(await core.patch(name, { title: "Older" })).toEqual({ ...OLDEST, name, title: "Older" });
  expect(await core.status("PATCH", name, { orderBy: "sideways" })).toBe(400);
  expect(await core.patch(name, { orderBy: "" })).not.toHaveProperty("orderBy");
});

test("a view's order is synced", async () => {
  const { laptop, agreed } = await pairWith();
  await laptop.post("users/ana/views", OLDEST);
  expect(await agreed((client) => client.get("users/ana/views"))).toMatchObject({ memoViews: [OLDEST] });
});

test("a view's order is exported and imported", async () => {
  const core = startCore();
  await core.post("users/owner/views", OLDEST);
  const other = startCore();
  await importFile(other, await exportZip(core));
  expect(await other.get("users/owner/views")).toMatchObject({ memoViews: [OLDEST] });
});
