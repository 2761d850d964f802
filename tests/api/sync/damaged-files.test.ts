import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { PIECE_BYTES } from "../../../worker/core/transfer/sync/protocol.ts";
import { flipStored, hashOf, removeStored } from "../support/damage.ts";
import { syncAll } from "../support/sync.ts";
import { exportZip, filesOf, fileText } from "../support/transfer.ts";
import { intercept, pairWith } from "./helpers.ts";

const SOUND = { ok: true, problems: [] };
const DAMAGES = [
  ["altered", flipStored],
  ["missing", removeStored],
];

const logOf = async (device) => (await device.get("sync/log")).entries.map(({ message }) => message);

async function pairWithScan() {
  const pair = await pairWith("note");
  const scan = await pair.laptop.upload("scan.txt", "scan", { memo: pair.name });
  await syncAll(pair.laptop, pair.phone);
  return { ...pair, address: `/file/${scan.name}` };
}

test("a comparison gives a server that has lost all its files back those that the device has", async () => {
  const { world, server, laptop, name } = await pairWith("note");
  const long = randomBytes(2 * PIECE_BYTES + 5);
  await laptop.post(`attachments:upload?filename=long.bin&memo=${name}`, long);
  await laptop.upload("empty.txt", "");
  for (let count = 0; count < 210; count++) await server.upload(`${count}.txt`);
  await laptop.sync();
  await laptop.patch("sync", { fetchFiles: "OPENED" });
  await server.upload("never fetched.txt");
  await world.account("ben").upload("ben's.txt");
  world.server.files.stored.clear();

  await laptop.sync({ compare: true });
  expect((await logOf(laptop)).slice(0, 2)).toEqual([
    "Files that are missing or damaged on the server, and that this device cannot give back: 1.",
    "Files that were missing or damaged on the server, and that this device gave back: 212.",
  ]);
  expect((await server.post("storage:check")).problems.sort()).toEqual([
    "The file of “ben's.txt” is missing or incomplete.",
    "The file of “never fetched.txt” is missing or incomplete.",
  ]);
  expect(world.server.files.stored.size).toBe(212);
});

test.each(DAMAGES)("a file that is %s on the server is mended by a comparison that is asked for", async (_, damage) => {
  const { world, server, phone, address } = await pairWithScan();
  await damage(world.server.files, "scan");
  await phone.sync({ compare: true });
  expect((await logOf(phone))[0]).toContain("this device gave back: 1.");
  expect(await fileText(server, address)).toBe("scan");
  await phone.sync({ compare: true });
  expect((await logOf(phone))[0]).toContain("Everything is the same.");
});

test.each(DAMAGES)("a file that the server has found %s is given back in the next round", async (_, damage) => {
  const { world, server, laptop, phone, address } = await pairWithScan();
  await damage(world.server.files, "scan");
  expect((await server.fetch(address)).status).toBe(500);
  await flipStored(laptop.files, "scan");
  const uploads = intercept(world, "/sync/files/");
  await laptop.sync();
  expect(uploads).toEqual([]);
  await phone.sync();
  expect(await server.post("storage:check")).toEqual(SOUND);
  await laptop.sync();
  expect(await fileText(laptop, address)).toBe("scan");
});

test("a file is given back before new ones are sent", async () => {
  const { world, server, laptop } = await pairWithScan();
  await removeStored(world.server.files, "scan");
  await server.post("storage:check");
  await laptop.upload("new.txt");
  const uploads = intercept(world, "/sync/files/");
  await laptop.sync();
  expect(uploads.map(({ url }) => /[\da-f]{64}/.exec(url)[0])).toEqual([hashOf("scan"), hashOf("new.txt")]);
});

test("a file that was given back is swept once it is erased", async () => {
  const { world, server, laptop, name } = await pairWithScan();
  await removeStored(world.server.files, "scan");
  await laptop.sync({ compare: true });
  expect(world.server.files.stored.size).toBe(1);
  await server.remove(name);
  await server.remove("trash");
  await world.server.finishChores();
  expect(world.server.files.stored.size).toBe(0);
});

test("a device asks once for files that it cannot give back", async () => {
  const { world, server, phone } = await pairWith();
  await phone.patch("sync", { fetchFiles: "OPENED" });
  await server.upload("scan.txt", "scan");
  await removeStored(world.server.files, "scan");
  await server.post("storage:check");
  const asked = intercept(world, "files:wanted");
  await phone.sync();
  for (let round = 0; round < 3; round++) await phone.app.sync.runRound();
  await phone.app.sync.relink(async () => {});
  expect(asked).toHaveLength(1);
});

test.each(DAMAGES)("a device mends its %s copy when it is checked, opened, exported or compared", async (_, damage) => {
  const { phone, address } = await pairWithScan();
  const occasions = [
    async () => expect(await phone.post("storage:check")).toEqual({ ...SOUND, mendedCount: 1 }),
    async () => expect(await fileText(phone, address)).toBe("scan"),
    async () => expect(filesOf(await exportZip(phone))["_satchel/incomplete.txt"]).toBeUndefined(),
    () => phone.sync({ compare: true }),
  ];
  for (const notice of occasions) {
    await damage(phone.files, "scan");
    await notice();
    expect(await phone.files.stored.get(hashOf("scan")).text()).toBe("scan");
  }
});

test("damage that is found offline is mended when the server is back", async () => {
  const { phone } = await pairWithScan();
  await flipStored(phone.files, "scan");
  phone.isOffline = true;
  expect((await phone.post("storage:check")).ok).toBe(false);
  phone.isOffline = false;
  await phone.sync();
  expect((await phone.get("backup")).damage).toBeUndefined();
  expect(await phone.files.stored.get(hashOf("scan")).text()).toBe("scan");
});

test("someone else's file, which a device has under an alias, is no damage", async () => {
  const { world, phone } = await pairWith();
  const ben = world.account("ben");
  const photo = await ben.upload("photo.txt", "photo");
  await ben.create({ content: "for members", visibility: "PROTECTED", attachments: [photo] });
  await phone.sync();
  expect([...phone.files.stored.keys()]).not.toContain(hashOf("photo"));
  expect(await phone.post("storage:check")).toEqual(SOUND);
  expect(await fileText(phone, `/file/${photo.name}`)).toBe("photo");
});

test("an export without a file that could not be fetched is no backup", async () => {
  const { server, phone, name } = await pairWith("note");
  await phone.patch("sync", { fetchFiles: "OPENED" });
  await server.upload("far.txt", "far", { memo: name });
  await phone.sync();
  phone.isOffline = true;
  await exportZip(phone);
  phone.restart();
  const status = await phone.get("backup");
  expect(status.lastBackupTime).toBeUndefined();
  expect(status.incompleteExport).toMatchObject({
    problems: ["The file of “far.txt” could not be fetched from the server."],
    advice: ["Connect this device to its server, and try again."],
  });
  phone.isOffline = false;
  await exportZip(phone);
  const { lastBackupTime, incompleteExport } = await phone.get("backup");
  expect(lastBackupTime).toBeDefined();
  expect(incompleteExport).toBeUndefined();
});

test("a file that was damaged before it was sent waits, and says why", async () => {
  const { laptop, server, name } = await pairWith("note");
  const { name: scan } = await laptop.upload("scan.txt", "scan", { memo: name });
  await flipStored(laptop.files, "scan");
  await laptop.run();
  expect(JSON.stringify(await laptop.get("sync/refusals"))).toContain("Its file is damaged on this device.");
  await laptop.upload("scan.txt", "scan");
  await laptop.sync();
  expect(await fileText(server, `/file/${scan}`)).toBe("scan");
});
