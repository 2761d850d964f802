import { expect, onTestFinished, test } from "vitest";
import { writeMeta } from "../../../worker/core/kernel/sql/meta.ts";
import { clientOf } from "../support/client.ts";
import { createWorld } from "../support/sync.ts";

async function linked() {
  const world = createWorld();
  onTestFinished(world.close);
  const device = await world.linkedDevice();
  const sent = [];
  const { carry } = world;
  world.carry = (request) => {
    sent.push(request.headers.get("Authorization")?.replace("Bearer ", ""));
    return carry(request);
  };
  async function credential() {
    await device.sync();
    return sent.at(-1);
  }
  const works = async (token) => (await clientOf(world.server.reach, token).status("GET", "auth/me")) === 200;
  const isInDatabase = (token) => Buffer.from(device.database.bytes()).includes(token);
  return { world, device, credential, works, isInDatabase };
}

test("a linked device's database has no credential, and the link outlasts a restart", async () => {
  const { device, credential, works, isInDatabase } = await linked();
  device.restart();
  const token = await credential();
  expect([await works(token), isInDatabase(token)]).toEqual([true, false]);
  await device.post("sync:unlink");
  expect(device.files.stored.size).toBe(0);
});

test("a copy of the database cannot sync until someone signs in, and loses nothing by it", async () => {
  const { world, device } = await linked();
  await device.create("not sent yet");
  device.restore({ bytes: device.database.bytes() });
  expect(await device.run()).toMatchObject({ lastErrorReason: "LINK_REVOKED", pendingCount: 1 });
  await device.link("ana");
  await device.sync();
  expect(await world.account("ana").contents("memos")).toEqual(["not sent yet"]);
});

test("a credential that an older database holds is taken out at once, and replaced when the server is reached", async () => {
  const { world, device, credential, works } = await linked();
  const old = await credential();
  writeMeta(device.sql, "linkCredential", old);
  device.restore({ bytes: device.database.bytes() });

  device.isOffline = true;
  expect((await device.run()).state).toBe("OFFLINE");
  expect(JSON.stringify(device.sql.all("SELECT value FROM meta"))).not.toContain(old);

  device.isOffline = false;
  const replaced = await credential();
  expect([await works(old), await works(replaced), await credential()]).toEqual([false, true, replaced]);
  expect((await world.account("ana").get("sync/devices")).devices).toHaveLength(1);
});
