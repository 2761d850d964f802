import { expect, test } from "vitest";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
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

test("a device that catches up judges views only when the pull is complete", async () => {
  const world = startWorld();
  const laptop = withVault(await world.linkedDevice());
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  await laptop.secret("#garden #poison");
  await laptop.sync();
  const phone = withVault(await world.linkedDevice());
  await phone.unlock();
  const account = world.account("ana");
  await account.post("users/ana/views", { title: "Plants", filter: 'search("#garden")' });
  await account.post("users/ana/views", { title: "Herbs", filter: 'search("#poison")' });
  for (let count = 0; count < BATCH.records; count++) await account.create("filler");
  await account.create("roses #garden");

  async function viewsAfterRound() {
    await phone.run();
    await vaultOf(phone.app.services).settled();
    return (await phone.get("users/ana/views")).memoViews.map(({ title }) => title).sort();
  }
  intercept(world, "records:pull", (_request, deliver, count) => (count === 2 ? lost() : deliver()));
  expect(await viewsAfterRound()).toEqual(["Herbs", "Plants"]);
  expect(await viewsAfterRound()).toEqual(["Plants"]);
});
