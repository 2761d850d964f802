import { expect, test } from "vitest";
import { syncAll } from "../support/sync.ts";
import { PASSPHRASE, withVault } from "../support/vault.ts";
import { intercept, lost, pairWith } from "./helpers.ts";

test("a note that is erased before a late request brings it to the server stays erased", async () => {
  const { world, laptop, agreed } = await pairWith();
  const { name } = await laptop.create("short-lived");
  const [late] = await pushesLost(world, laptop);
  await laptop.remove(`${name}?erase=true`);
  await world.server.app.fetch(late);
  expect(await agreed((client) => client.contents("memos"))).toEqual([]);
});

async function pushesLost(world, device) {
  const requests = intercept(world, "records:push", lost);
  await device.run();
  intercept(world, "records:push");
  return requests;
}

test("a device loses a note that is unshared after the server has forgotten lending it", async () => {
  const { world, server, name } = await pairWith({ content: "shared", visibility: "PROTECTED" });
  const reader = world.addDevice();
  world.account("ben");
  await server.patch(name, { visibility: "PRIVATE" });
  await reader.link("ben");
  await reader.sync();
  await server.patch(name, { visibility: "PROTECTED" });
  const backup = world.server.backUp();
  await reader.sync();
  expect((await reader.get(name)).content).toBe("shared");
  world.server.restore(backup);
  await server.patch(name, { visibility: "PRIVATE" });
  await reader.sync();
  expect((await reader.send("GET", name)).status).toBe(404);
});

test("a protected journal note shows its attributes in one order on each device", async () => {
  const { laptop, phone } = await pairWith();
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  await laptop.post("journal/2026-03-01", {});
  const day = await laptop.post("journal/2026-03-02", {});
  await laptop.post(`${day.name}/attributes`, { key: "mood", value: "fine" });
  await withVault(laptop).protect(day);
  await syncAll(laptop, phone);
  await withVault(phone).unlock();
  for (const device of [laptop, phone]) {
    const own = (await device.get(day.name)).attributes.filter(({ inherited }) => !inherited);
    expect(own.map(({ key }) => key)).toEqual(["journal", "mood"]);
  }
});
