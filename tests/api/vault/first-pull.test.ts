import { expect, test } from "vitest";
import { BATCH } from "../../../worker/core/transfer/sync/protocol.ts";
import { PASSPHRASE, withVault } from "../support/vault.ts";
import { intercept, lost, startWorld } from "../sync/helpers.ts";

test("a device that is unlocked before it has all notes takes no view for secret", async () => {
  const world = startWorld();
  const laptop = withVault(await world.linkedDevice());
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  const plain = await laptop.create({ content: "#garden", createTime: "2001-01-01T00:00:00Z" });
  await laptop.secret("#garden");
  await laptop.post("users/ana/views", { title: "Plants", filter: 'search("#garden")' });
  await laptop.sync();
  const account = world.account("ana");
  for (let count = 0; count < BATCH.records; count++) await account.create("filler");
  // The plain note with the tag is then on the log's second page.
  await account.patch(plain.name, { content: "roses #garden" });

  const phone = withVault(world.addDevice());
  await phone.link("ana");
  intercept(world, "records:pull", (_request, deliver, count) => (count > 2 ? lost() : deliver()));
  await phone.run();
  await phone.unlock();
  await phone.finishChores();
  expect(await phone.status("GET", plain.name)).toBe(404);
  expect((await phone.get("users/ana/views")).memoViews).toMatchObject([{ title: "Plants" }]);
});
