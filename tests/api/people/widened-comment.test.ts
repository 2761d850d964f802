import { expect, onTestFinished, test } from "vitest";
import { createWorld } from "../support/sync.ts";

test("widening a comment's audience notifies those whom it names", async () => {
  const world = createWorld();
  onTestFinished(() => void world.close());
  const ana = world.account("ana");
  const ben = world.account("ben");
  const inbox = async () => (await ben.get("users/ben/notifications")).notifications.map(({ type }) => type);
  const note = await ana.create({ content: "topic", visibility: "PROTECTED" });
  const comment = await ana.post(`${note.name}/comments`, { content: "draft" });
  await ana.patch(comment.name, { visibility: "PRIVATE" });
  await ana.patch(comment.name, { content: "for @ben" });
  expect(await inbox()).toEqual([]);
  await ana.patch(comment.name, { visibility: "PROTECTED" });
  expect(await inbox()).toEqual(["MEMO_MENTION"]);
});
