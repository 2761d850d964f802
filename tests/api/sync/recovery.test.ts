import { expect, test } from "vitest";
import { storageFull } from "../../../worker/contract/errors.ts";
import { DAY, startCore } from "../support/core.ts";
import { openDatabase } from "../support/database.ts";
import { everythingOf, syncAll } from "../support/sync.ts";
import { intercept, lost, noteAt, pairWith, startWorld } from "./helpers.ts";

const contents = async (client) => (await client.contents("memos?pageSize=1000")).sort();
const lastLog = async (device) => (await device.get("sync/log")).entries.map(({ message }) => message).join("\n");

test("a restored server is refilled, also when it has written past where it was", async () => {
  const { world, server, laptop, phone, names, agreed } = await pairWith("old", "erased later", "edited twice");
  const backup = world.server.backUp();
  await laptop.patch(names[0], { content: "newer" });
  await laptop.remove(`${names[1]}?erase=true`);
  await laptop.patch(names[2], { content: "edited once" });
  await laptop.upload("a.txt", "bytes", { memo: (await laptop.create("after the backup")).name });
  await syncAll(laptop, phone);
  await phone.patch(names[2], { content: "edited again" });
  await phone.sync();

  world.server.restore(backup);
  const { name } = await server.create("0");
  for (let count = 1; count <= 30; count++) await server.patch(name, { content: `on the restored server ${count}` });
  const { notes, files } = await agreed(everythingOf);
  expect(notes.map(({ content }) => content).sort()).toEqual([
    "after the backup",
    "edited again",
    "newer",
    "on the restored server 30",
  ]);
  expect(notes.flatMap(({ attributes }) => attributes)).toEqual([]);
  expect(Object.values(files)).toEqual(["bytes"]);
  expect(await lastLog(laptop)).toMatch(/lost changes/);
});

test("an edit of a restored server's old text does not overwrite the newer one", async () => {
  const { world, server, laptop, name, agreed } = await pairWith("same\nold");
  const backup = world.server.backUp();
  await server.patch(name, { content: "same\nlost with the disk" });
  await laptop.sync();
  world.server.restore(backup);
  await server.patch(name, { content: "same\nwritten afterwards" });
  expect(await agreed(noteAt(name))).toMatchObject({
    content: "same\nwritten afterwards\nlost with the disk",
    attributes: [{ key: "syncConflict" }],
  });
});

test("a wiped server empties no device, and gets everything back once they sign in again", async () => {
  const { world, server, laptop, phone, name } = await pairWith({ content: "kept", title: "Kept" });
  await server.upload("a.txt", "bytes", { memo: name });
  await server.post(`${name}/placements`, { parent: "root" });
  await server.post(`${name}/reactions`, { reaction: { reactionType: "👍" } });
  await server.patch("users/ana/settings/GENERAL", { generalSetting: { theme: "dark" } });
  await syncAll(laptop, phone);
  const { user, ...before } = await everythingOf(laptop);
  world.server.restore();
  expect(await laptop.run()).toMatchObject({ state: "ATTENTION", lastErrorReason: "LINK_REVOKED" });
  for (const device of [laptop, phone]) await device.link("ana");
  await syncAll(laptop, phone);
  for (const client of [world.account("ana"), laptop, phone]) expect(await everythingOf(client)).toMatchObject(before);
});

test("a device whose storage is put back as it was overwrites nothing that it wrote since", async () => {
  const { world, laptop, name, agreed } = await pairWith("one\n-\ntwo");
  const backup = laptop.backUp();
  await laptop.patch(name, { content: "ONE\n-\ntwo" });
  await laptop.create("since");
  await laptop.sync();
  laptop.restore(backup);
  world.pass(60);
  await laptop.patch(name, { content: "one\n-\nTWO" });
  expect(await agreed(contents)).toEqual(["ONE\n-\nTWO", "since"]);
});

test("a weekly comparison finds and mends rows that changed behind the log's back", async () => {
  const { world, laptop, phone, names, agreed } = await pairWith(
    "changed here",
    "lost here",
    "lost there",
    "untouched",
  );
  const [changed, lostHere, lostThere] = names.map((name) => name.slice("memos/".length));
  laptop.sql.run("UPDATE note_bodies SET content = 'stray' WHERE note_id = (SELECT id FROM notes WHERE uid = ?)", [
    changed,
  ]);
  laptop.sql.run("DELETE FROM notes WHERE uid = ?", [lostHere]);
  world.server.sql.run("DELETE FROM notes WHERE uid = ?", [lostThere]);
  await laptop.sync();
  expect(await contents(laptop)).toEqual(["lost there", "stray", "untouched"]);
  world.pass(8 * DAY);
  expect(await agreed(contents)).toEqual(["changed here\nstray", "lost here", "lost there", "untouched"]);
  expect(await lastLog(laptop)).toMatch(/being mended: 3/);
  await phone.sync({ compare: true });
  expect(await lastLog(phone)).toMatch(/^.*Everything is the same/);
});

test("a first sync is compressed, shows the newest notes first, and goes on where it was cut off", async () => {
  const world = startWorld();
  const [server, laptop, phone] = [world.account("ana"), world.addDevice(), world.addDevice()];
  for (let count = 0; count < 2100; count++) {
    world.pass(1);
    await laptop.create(`note ${count}`);
  }
  await laptop.link("ana");
  const pushes = intercept(world, ":push", (_request, deliver, count) =>
    count === 2 ? deliver().then(lost) : deliver(),
  );
  expect(await laptop.run()).toMatchObject({ state: "OFFLINE", pendingCount: 1100 });
  laptop.restart();
  await laptop.sync();
  // The last batch goes twice: after a restart, the device has to pull what it sent before.
  expect(pushes.map(({ headers }) => headers.get("Content-Type"))).toEqual(Array(4).fill("application/gzip"));

  await phone.link("ana");
  const pulls = intercept(world, ":pull", (_request, deliver, count) => (count === 3 ? lost() : deliver()));
  await phone.run();
  expect(await phone.contents("memos?pageSize=2")).toEqual(["note 2099", "note 2098"]);
  expect(await phone.search("note 700")).toEqual([]);
  phone.restart();
  await phone.sync();
  // The newest notes, six pages, and the request that was lost.
  expect(pulls).toHaveLength(8);
  expect(await phone.contents("memos?pageSize=1000")).toEqual(await server.contents("memos?pageSize=1000"));
  await phone.sync({ compare: true });
  expect(await lastLog(phone)).toMatch(/^.*Everything is the same/);
  const idle = intercept(world, "/");
  await phone.sync();
  expect(idle).toHaveLength(1);
});

test("a full disk on either side stops sync with its cause, and loses nothing", async () => {
  const { world, laptop, phone, agreed } = await pairWith();
  await laptop.create("waits");
  for (const [full, device] of [
    [world.server, laptop],
    [phone, phone],
  ]) {
    full.ensureRoom = () => {
      throw storageFull();
    };
    expect(await device.run()).toMatchObject({ state: "ATTENTION", lastErrorReason: "STORAGE_FULL", refusedCount: 0 });
    full.ensureRoom = undefined;
    await device.sync();
  }
  expect(await agreed(contents)).toEqual(["waits"]);
});

test("a server's notes from before it could sync reach a device", async () => {
  const old = startCore({ database: openDatabase() });
  const { name } = await old.create({ content: "from before", title: "Old" });
  await old.post(`${name}/attributes`, { key: "kind" });
  await old.post(`${name}/placements`, { parent: "root" });
  await old
    .user("ben")
    .post(`${(await old.create({ content: "open", visibility: "PUBLIC" })).name}/comments`, { content: "hello" });
  const world = startWorld();
  world.server.restore({ bytes: old.database.bytes() });
  const everything = await everythingOf(await world.linkedDevice("owner"));
  expect([everything.notes.length, everything.inbox.length, everything.top]).toEqual([3, 1, [name]]);
  expect(everything).toEqual(await everythingOf(world.account("owner")));
});
