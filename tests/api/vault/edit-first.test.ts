import { expect, test } from "vitest";
import { takePiece } from "../../../worker/core/transfer/sync/pieces.ts";
import { PIECE_BYTES } from "../../../worker/core/transfer/sync/protocol.ts";
import { syncAll } from "../support/sync.ts";
import { MARKER, markedIn, PASSPHRASE, withVault } from "../support/vault.ts";
import { startWorld } from "../sync/helpers.ts";

/** What a phone does to a note that a laptop protects. Each gives a way to read the marker back. */
const CHANGES = {
  async "an edit"(phone, note) {
    await phone.patch(note.name, { content: `one\n${MARKER}` });
    return async (device) => (await device.get(note.name)).content;
  },
  async "a version"(phone, note, world) {
    await phone.patch(note.name, { content: `one\n${MARKER}` });
    world.pass(400);
    await phone.patch(note.name, { content: "one" });
    return async (device) => JSON.stringify(await device.get(`${note.name}/revisions`));
  },
  async "a child"(phone, note) {
    const child = await phone.post(`memos?fileUnder=${note.name}`, { content: MARKER });
    return async (device) => (await device.get(child.name)).content;
  },
  async "a file"(phone, note) {
    const file = await phone.upload(`${MARKER}.txt`, MARKER, { memo: note.name });
    return async (device) => (await device.fetch(`/file/${file.name}`)).text();
  },
};

test.each(
  Object.keys(CHANGES).flatMap((change) => [
    [change, "unlocked"],
    [change, "locked"],
  ]),
)(
  "%s that reached the server before the protection is encrypted and wiped, and until then a device that is %s is not synced",
  async (change, state) => {
    const world = startWorld();
    const laptop = withVault(await world.linkedDevice());
    const phone = await world.linkedDevice();
    await laptop.post("vault:setup", { passphrase: PASSPHRASE });
    const note = await laptop.post("memos?fileUnder=root", { content: "one" });
    await syncAll(laptop, phone);
    const readMarker = await CHANGES[change](phone, note, world);
    await phone.sync();
    await laptop.protect(note);

    if (state === "locked") {
      await laptop.lock();
      await laptop.sync();
      laptop.restart();
      expect(await markedIn(world.server)).toContain("database");
      expect(await laptop.sync()).toMatchObject({ state: "ATTENTION", lockedCount: 1 });
      await laptop.unlock();
    }
    // A device syncs after each change, so it comes to rest by itself.
    for (let round = 0; round < 5 && (await laptop.sync()).state !== "SYNCED"; round++) await laptop.finishChores();
    expect(await laptop.get("sync")).toMatchObject({ state: "SYNCED", lockedCount: 0 });
    await world.server.finishChores();
    expect(await markedIn(world.server)).toEqual([]);
    expect(await readMarker(laptop)).toContain(MARKER);
    await laptop.lock();
    expect(await laptop.sync()).toMatchObject({ state: "SYNCED" });
  },
);

test("the pieces of an upload that a protection cuts off leave the server within minutes", async () => {
  const world = startWorld();
  const laptop = withVault(await world.linkedDevice());
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  const note = await laptop.create("one");
  await laptop.sync();
  const piece = Buffer.alloc(PIECE_BYTES, MARKER);
  await takePiece(world.server.app.services, { hash: "ab".repeat(32), size: 2 * PIECE_BYTES, userId: 1 }, piece);
  await laptop.protect(note);
  await laptop.sync();
  await world.server.finishChores();
  expect(await markedIn(world.server)).toHaveLength(1);
  world.pass(400);
  await world.server.finishChores();
  expect(await markedIn(world.server)).toEqual([]);
});
