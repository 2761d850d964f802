import { afterEach, expect, test, vi } from "vitest";
import { historyOf } from "../revisions/helpers.ts";
import { DAY, startCore } from "../support/core.ts";
import { createWorld, syncAll } from "../support/sync.ts";
import { MARKER, markedIn } from "../support/vault.ts";

let world: ReturnType<typeof createWorld> | undefined;
afterEach(() => {
  world?.close();
  world = undefined;
});

async function twoDevicesWith(content) {
  world = createWorld();
  const laptop = await world.linkedDevice();
  const phone = await world.linkedDevice();
  const note = await laptop.create(content);
  await syncAll(laptop, phone);
  world.pass(400);
  return { laptop, phone, note, replicas: [laptop, phone, world.server] };
}

async function eraseHistory(client, note) {
  for (const { name } of await historyOf(client, note.name)) await client.remove(name);
}

async function tracesAfterChores(replicas) {
  for (const replica of replicas) await replica.finishChores();
  return Promise.all(replicas.map(markedIn));
}

test.each([
  ["short", ""],
  ["long", "filler ".repeat(5000)],
])("the words of an erased version of a %s note leave every replica's disk", async (_, rest) => {
  const { laptop, phone, note, replicas } = await twoDevicesWith(`password ${MARKER} ${rest}`);
  await laptop.patch(note.name, { content: `password ${rest}` });
  await syncAll(laptop, phone);
  expect(await tracesAfterChores(replicas)).toEqual([["database"], ["database"], ["database"]]);
  await eraseHistory(laptop, note);
  await syncAll(laptop, phone);
  expect(await tracesAfterChores(replicas)).toEqual([[], [], []]);
  expect(await phone.search("password")).toHaveLength(1);
});

test("they also go if the version is erased before it has synced", async () => {
  const { laptop, phone, note, replicas } = await twoDevicesWith(`password ${MARKER}`);
  await laptop.patch(note.name, { content: "password" });
  await eraseHistory(laptop, note);
  await laptop.finishChores();
  await syncAll(laptop, phone);
  expect(await tracesAfterChores(replicas)).toEqual([[], [], []]);
});

test("erasing a version does not get in the way of an edit on another device", async () => {
  const { laptop, phone, note } = await twoDevicesWith("first");
  await laptop.patch(note.name, { content: "second" });
  await syncAll(laptop, phone);
  await eraseHistory(laptop, note);
  await phone.patch(note.name, { content: "third" });
  await syncAll(laptop, phone);
  expect([await laptop.contents("memos"), await phone.contents("memos")]).toEqual([["third"], ["third"]]);
});

test("the text kept for undoing a tag's rename goes too, and snapshots and the Undo of other notes stay", async () => {
  const core = startCore();
  core.platform.eraseSnapshots = vi.fn();
  const note = await core.create(`#work ${MARKER}`);
  const other = await core.create("#work other");
  const job = await core.post("tags:rename", { from: "work", to: "job" });
  await core.finishChores();
  core.pass(400);
  await core.patch(note.name, { content: "clean" });
  await eraseHistory(core, note);
  expect(await tracesAfterChores([core])).toEqual([[]]);
  expect(core.platform.eraseSnapshots).not.toHaveBeenCalled();
  await core.post(`${job.name}:undo`);
  await core.finishChores();
  expect([(await core.get(note.name)).content, (await core.get(other.name)).content]).toEqual(["clean", "#work other"]);
});

test("thinning scrubs no replica", async () => {
  const { laptop, phone, note, replicas } = await twoDevicesWith("0");
  for (const content of ["1", "2", "3"]) await laptop.patch(`${note.name}?editSession=edit${content}`, { content });
  await syncAll(laptop, phone);
  const scripts = replicas.map(({ sql }) => vi.spyOn(sql, "script"));
  for (let half = 0; half < 4; half++) {
    world.pass(DAY / 2);
    await world.server.finishChores();
  }
  await syncAll(laptop, phone);
  await tracesAfterChores(replicas);
  const scrubbed = () => scripts.map(({ mock }) => mock.calls.some(([text]) => text.includes("secure_delete")));
  expect(await historyOf(phone, note.name)).toHaveLength(1);
  expect(scrubbed()).toEqual([false, false, false]);
  await eraseHistory(phone, note);
  await syncAll(phone, laptop);
  await tracesAfterChores(replicas);
  expect(scrubbed()).toEqual([true, true, true]);
});

test("they also go if another device has changed the note meanwhile", async () => {
  const { laptop, phone, note, replicas } = await twoDevicesWith(`password ${MARKER}`);
  await laptop.patch(note.name, { content: "password" });
  await syncAll(laptop, phone);
  await eraseHistory(laptop, note);
  await phone.patch(note.name, { pinned: true });
  await syncAll(phone, laptop);
  expect(await tracesAfterChores(replicas)).toEqual([[], [], []]);
});
