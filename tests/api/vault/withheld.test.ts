import { expect, test } from "vitest";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { decode } from "../../../worker/core/transfer/sync/codec.ts";
import { PIECE_BYTES } from "../../../worker/core/transfer/sync/protocol.ts";
import { syncAll } from "../support/sync.ts";
import { hasMarker, MARKER, markedIn, PASSPHRASE, withVault } from "../support/vault.ts";
import { intercept, lost, startWorld } from "../sync/helpers.ts";

/** The laptop is unlocked, and both devices have a plain note. */
async function twoDevices(content = "one\ntwo") {
  const world = startWorld();
  const laptop = withVault(await world.linkedDevice());
  const phone = withVault(await world.linkedDevice());
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  const note = await laptop.post("memos?fileUnder=root", { content });
  await syncAll(laptop, phone);
  return { world, laptop, phone, note };
}

/** Gives the addresses of the requests that carry the marker from now on. */
function watchRequests(world) {
  const leaks = [];
  intercept(world, "sync/", async (request, deliver) => {
    const isMessage = request.url.includes("records:");
    const body = isMessage ? JSON.stringify(await decode(request.clone())) : await request.clone().arrayBuffer();
    if (hasMarker(body)) leaks.push(request.url);
    return deliver();
  });
  return leaks;
}

test.each([
  ["a short note", ""],
  ["a note that travels as changes", "filler line\n".repeat(1000)],
])("all that was added offline to %s waits for the key", async (_, filler) => {
  const { world, laptop, phone, note } = await twoDevices(`one\n${filler}two`);
  await laptop.patch(note.name, { protected: true, content: `first\n${filler}two` });
  await laptop.sync();

  await phone.patch(note.name, { content: `one\n${filler}two\n${MARKER} draft` });
  world.pass(400);
  const shown = await phone.upload(`${MARKER}.png`, MARKER);
  const added = `two\n${MARKER} ![](/file/${shown.name}/a.png)`;
  await phone.patch(note.name, { title: MARKER, content: `one\n${filler}${added}` });
  await phone.post(`${note.name}/attributes`, { key: "mood", value: MARKER });
  const file = await phone.upload(`${MARKER}.txt`, MARKER, { memo: note.name });
  const child = await phone.post(`memos?fileUnder=${note.name}`, { content: MARKER });
  const grandchild = await phone.post(`memos?fileUnder=${child.name}`, { content: MARKER });
  const comment = await phone.post(`${note.name}/comments`, { content: MARKER });
  const unrelated = await phone.create("shopping");

  const leaks = watchRequests(world);
  await syncAll(phone, laptop);
  phone.restart();
  const status = await phone.sync({ compare: true });
  expect(leaks).toEqual([]);
  expect(status).toMatchObject({ state: "ATTENTION", refusedCount: 0 });
  expect(status.lockedCount).toBeGreaterThan(0);
  expect((await laptop.get(unrelated.name)).content).toBe("shopping");

  await laptop.patch(note.name, { content: `first, again\n${filler}two` });
  await syncAll(laptop, phone);
  await phone.unlock();
  await phone.finishChores();
  await syncAll(phone, laptop);
  expect(await phone.get("sync")).toMatchObject({ state: "SYNCED", lockedCount: 0, pendingCount: 0 });
  expect(leaks).toEqual([]);
  expect(await markedIn(world.server)).toEqual([]);
  expect(await laptop.get(note.name)).toMatchObject({
    title: MARKER,
    content: `first, again\n${filler}${added}`,
    attributes: [{ value: MARKER }],
  });
  for (const { name } of [child, grandchild, comment])
    expect(await laptop.get(name)).toMatchObject({ protected: true, content: MARKER });
  for (const { name } of [file, shown]) expect(await (await laptop.fetch(`/file/${name}`)).text()).toBe(MARKER);
  expect(JSON.stringify(await laptop.get(`${note.name}/revisions`))).toContain(`${MARKER} draft`);
});

test.each(["request", "reply"])("a push whose %s was lost is not repeated in the clear", async (what) => {
  const { world, laptop, phone, note } = await twoDevices();
  await phone.patch(note.name, { content: `one\ntwo\n${MARKER}` });
  intercept(world, "records:push", (_, deliver) => (what === "reply" ? deliver().then(lost) : lost()));
  await phone.run();
  await phone.patch(note.name, { content: `one\ntwo\n${MARKER} and more` });

  const leaks = watchRequests(world);
  await laptop.sync();
  await laptop.protect(note);
  await syncAll(laptop, phone);
  await phone.unlock();
  await phone.finishChores();
  await syncAll(phone, laptop);
  expect(leaks).toEqual([]);
  expect(await laptop.get(note.name)).toMatchObject({ content: `one\ntwo\n${MARKER} and more`, attributes: [] });
});

test("an upload that was cut off does not go on in the clear", async () => {
  const { world, laptop, phone, note } = await twoDevices();
  const bytes = "a".repeat(PIECE_BYTES) + MARKER;
  const file = await phone.upload("long.txt", bytes, { memo: note.name });
  intercept(world, "sync/files", lost);
  await phone.run();

  const leaks = watchRequests(world);
  await laptop.protect(note);
  await syncAll(laptop, phone);
  expect(leaks).toEqual([]);
  await phone.unlock();
  await phone.finishChores();
  await syncAll(phone, laptop);
  expect(await (await laptop.fetch(`/file/${file.name}`)).text()).toBe(bytes);
});

test("a locked device's protection reaches the server, though an edit got there first", async () => {
  const { world, laptop, phone, note } = await twoDevices();
  await phone.patch(note.name, { content: "one\ntwo\nthree", visibility: "PUBLIC" });
  await phone.sync();
  await laptop.protect(note);
  await laptop.lock();
  await laptop.sync();
  expect(await world.account("ana").get(note.name)).toMatchObject({ protected: true, visibility: "PRIVATE" });
});

test("a child that is moved out of the protected note is sent with no key", async () => {
  const { laptop, phone, note } = await twoDevices();
  await laptop.protect(note);
  const child = await phone.post(`memos?fileUnder=${note.name}`, { content: "no secret" });
  await syncAll(laptop, phone);
  await phone.patch(child.placements[0].name, { parent: "root" });
  await syncAll(phone, laptop);
  expect(await phone.get("sync")).toMatchObject({ state: "SYNCED", lockedCount: 0 });
  expect((await laptop.get(child.name)).content).toBe("no secret");
});

test("an edit goes encrypted from a device that has another passphrase", async () => {
  const world = startWorld();
  const laptop = withVault(await world.linkedDevice());
  const note = await laptop.create("one");
  await laptop.sync();
  const phone = withVault(await world.linkedDevice());
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  await phone.post("vault:setup", { passphrase: "another one" });
  await laptop.protect(note);
  await phone.patch(note.name, { content: `one\n${MARKER}` });

  const leaks = watchRequests(world);
  await syncAll(laptop, phone);
  await phone.finishChores();
  await syncAll(phone, laptop);
  expect(leaks).toEqual([]);
  expect(await phone.get("sync")).toMatchObject({ pendingCount: 0 });
  await laptop.unlock("another one");
  await laptop.finishChores();
  expect((await laptop.get(note.name)).content).toBe(`one\n${MARKER}`);
});

test.each(["locked", "unlocked"])(
  "an edit on a device that is %s brings an erased protected note back encrypted",
  async (state) => {
    const { world, laptop, phone, note } = await twoDevices();
    const unlock = () => phone.post("vault:unlock", { passphrase: PASSPHRASE });
    if (state === "unlocked") await unlock();
    await laptop.patch(note.name, { protected: true });
    await laptop.sync();
    await laptop.remove(`${note.name}?erase=true`);
    await laptop.sync();
    await phone.patch(note.name, { content: `one\ntwo\n${MARKER}` });
    const child = await phone.post(`memos?fileUnder=${note.name}`, { content: MARKER });

    const leaks = watchRequests(world);
    const { lockedCount } = await phone.sync();
    expect(lockedCount > 0).toBe(state === "locked");
    if (state === "locked") await unlock();
    await vaultOf(phone.app.services).settled();
    await syncAll(phone, laptop);
    expect(leaks).toEqual([]);
    expect(await laptop.get(note.name)).toMatchObject({ protected: true, content: `one\ntwo\n${MARKER}` });
    expect(await laptop.get(child.name)).toMatchObject({ protected: true, content: MARKER });
  },
);
