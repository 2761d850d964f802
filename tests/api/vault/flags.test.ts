import { expect, test } from "vitest";
import { syncAll } from "../support/sync.ts";
import { exportZip, importFile } from "../support/transfer.ts";
import { unlockedCore, withVault } from "../support/vault.ts";
import { startWorld } from "../sync/helpers.ts";

async function archiveWithOverlap(isProtected) {
  const core = await unlockedCore();
  const { name } = await core.create({ content: "at one\nat two", protected: isProtected });
  await core.post(`${name}/conflicts`, { base: "at noon", first: "at one", second: "at two" });
  return { core, zip: await exportZip(core), conflicts: (await core.get(`${name}/conflicts`)).conflicts };
}

async function overlapsOf(client) {
  const [note] = (await client.get("memos?scope=OWN")).memos;
  return (await client.get(`${note.name}/conflicts`)).conflicts[0].overlaps;
}

test.each([false, true])("an overlap is listed in a second profile, protected: %s", async (isProtected) => {
  const { core, zip, conflicts } = await archiveWithOverlap(isProtected);
  const ben = withVault(core.user("ben"));
  await importFile(ben, zip);
  if (isProtected) await ben.unlock();
  expect(conflicts[0].overlaps).toHaveLength(1);
  expect(await overlapsOf(ben)).toEqual(conflicts[0].overlaps);
});

test.each([false, true])(
  "an overlap is listed after sync has given its note new ids, protected: %s",
  async (isProtected) => {
    const { zip, conflicts } = await archiveWithOverlap(isProtected);
    const world = startWorld();
    await importFile(world.account("ben"), zip);
    const laptop = withVault(world.addDevice());
    await importFile(laptop, zip);
    await laptop.link("ana");
    await syncAll(laptop, laptop);
    if (isProtected) await laptop.unlock();
    expect(await overlapsOf(laptop)).toEqual(conflicts[0].overlaps);
  },
);
