import { expect, onTestFinished, test } from "vitest";
import { createWorld, everythingOf, syncAll } from "../support/sync.ts";
import { contentsOf, hasMarker, MARKER, markedIn, markedNote, PASSPHRASE, withVault } from "../support/vault.ts";

async function twoDevices() {
  const world = createWorld();
  onTestFinished(() => expect(world.reported).toEqual([]));
  const [laptop, phone] = [withVault(await world.linkedDevice()), withVault(await world.linkedDevice())];
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  await syncAll(laptop, phone);
  return { world, laptop, phone, account: withVault(world.account("ana")) };
}

async function tracesIn(...replicas) {
  const places = [];
  for (const replica of replicas) {
    await replica.finishChores();
    places.push(await markedIn(replica));
  }
  return places.flat();
}

test("the server gets nothing but ciphertext, and a second device opens it with the passphrase", async () => {
  const { world, laptop, phone, account } = await twoDevices();
  const parts = await markedNote(laptop, world.pass, { protected: true });
  await syncAll(laptop, phone);
  expect(await tracesIn(laptop, phone, world.server)).toEqual([]);
  expect(Buffer.from(world.server.database.bytes()).includes(PASSPHRASE)).toBe(false);
  expect(await everythingOf(phone)).toEqual(await everythingOf(account));
  await phone.unlock();
  expect(await contentsOf(phone, parts)).toEqual(await contentsOf(laptop, parts));

  const { name } = parts.note;
  expect(await account.get("vault")).toMatchObject({ state: "LOCKED", noteCount: 3 });
  expect(await account.reason("POST", "vault:unlock", { passphrase: PASSPHRASE })).toMatch(
    /server never holds the key/,
  );
  expect(await account.reason("PATCH", name, { content: "x" })).toBe("VAULT_LOCKED");
  expect(await account.reason("PATCH", name, { visibility: "PUBLIC" })).toMatch(/cannot be shared/);
  expect(await account.reason("POST", `${name}/shares`, {})).toMatch(/cannot be shared/);
});

test("protecting a shared note wipes it from the server and the other devices, and unprotecting brings it back", async () => {
  const { world, laptop, phone, account } = await twoDevices();
  const ben = await world.linkedDevice("ben");
  await account.post("users/ana/webhooks", { url: "https://hooks.test/" });
  const parts = await markedNote(laptop, world.pass, { visibility: "PUBLIC" });
  await syncAll(laptop, phone, ben);
  const share = await account.post(`${parts.note.name}/shares`, {});
  const contents = await contentsOf(phone, parts);
  expect(await tracesIn(world.server)).toContain("database");

  await laptop.protect(parts.note);
  expect(await tracesIn(laptop)).toEqual([]);
  await syncAll(laptop, phone, ben);
  expect(await tracesIn(laptop, phone, world.server)).toEqual([]);
  expect(hasMarker(JSON.stringify(await everythingOf(ben)))).toBe(false);
  expect(await account.status("GET", `shares/${share.name.split("/").at(-1)}`)).toBe(404);

  await laptop.post(`${parts.note.name}:unprotect`);
  await laptop.patch(parts.note.name, { visibility: "PUBLIC" });
  await syncAll(laptop, phone, ben);
  expect(await contentsOf(phone, parts)).toEqual(contents);
  expect(await (await ben.fetch(`/file/${parts.file.name}`)).text()).toBe(contents.bytes);
});

test("concurrent edits pass through locked devices, and an unlocked one merges them", async () => {
  const { world, laptop, phone } = await twoDevices();
  const note = await laptop.secret(`one\ntwo ${MARKER}\nthree`);
  await syncAll(laptop, phone);
  await phone.unlock();
  await laptop.patch(note.name, { content: `one, first\ntwo ${MARKER}\nthree` });
  await laptop.post(`${note.name}/attributes`, { key: "a", value: "laptop" });
  await phone.patch(note.name, { title: "Title", content: `one\ntwo ${MARKER}\nthree, last` });
  await phone.post(`${note.name}/attributes`, { key: "a", value: "phone" });
  for (const device of [laptop, phone]) await device.lock();
  await syncAll(laptop, phone);
  expect(world.server.sql.all("SELECT uid FROM unmerged_edits")).toHaveLength(1);

  for (const device of [laptop, phone]) await device.unlock();
  await syncAll(laptop, phone, laptop);
  const merged = await phone.get(note.name);
  expect(merged).toMatchObject({ title: "Title", content: `one, first\ntwo ${MARKER}\nthree, last` });
  expect(merged.attributes.map(({ value }) => value)).toEqual(["laptop", "phone"]);
  expect(await everythingOf(phone)).toEqual(await everythingOf(laptop));
  expect([world.server.sql.all("SELECT uid FROM unmerged_edits"), await tracesIn(laptop, phone, world.server)]).toEqual(
    [[], []],
  );
});

test("an overlap is flagged and settled like any other", async () => {
  const { world, laptop, phone } = await twoDevices();
  const note = await laptop.secret("meet at noon");
  await syncAll(laptop, phone);
  await phone.unlock();
  await laptop.patch(note.name, { content: `meet at ${MARKER}` });
  await phone.patch(note.name, { content: "meet at six" });
  await syncAll(laptop, phone);
  const [conflict] = (await laptop.get(`${note.name}/conflicts`)).conflicts;
  expect([conflict.first.content, conflict.second.content]).toEqual([`meet at ${MARKER}`, "meet at six"]);
  const deviceOf = async (device) => (await device.get("sync/devices")).devices.find(({ current }) => current).name;
  expect(conflict).toMatchObject({
    first: { device: await deviceOf(laptop), isFromHere: true },
    second: { device: await deviceOf(phone), isFromHere: false },
  });
  expect(await laptop.post(`${conflict.name}:settle`, { choices: ["SECOND"] })).toMatchObject({
    content: "meet at six",
    attributes: [],
  });
  expect(await tracesIn(laptop, phone, world.server)).toEqual([]);
});

test("the originals of an editor's overlap are sealed, and refused while locked", async () => {
  const { world, laptop, phone } = await twoDevices();
  const path = `${(await laptop.secret("meet")).name}/conflicts`;
  const originals = { base: `${MARKER} noon`, first: `${MARKER} one`, second: `${MARKER} two` };
  await laptop.post(path, originals);
  await syncAll(laptop, phone);
  await expect(phone.post(path, originals)).rejects.toThrow(/locked/i);
  await phone.unlock();
  expect((await phone.get(path)).conflicts).toMatchObject([{ second: { content: originals.second } }]);
  expect(await tracesIn(laptop, phone, world.server)).toEqual([]);
});

test.each(["first", "last"])(
  "an edit made before a note was protected elsewhere is kept, if it syncs %s",
  async (turn) => {
    const { world, laptop, phone } = await twoDevices();
    const note = await laptop.create(`one ${MARKER}\ntwo`);
    await syncAll(laptop, phone);
    await laptop.patch(note.name, { protected: true, content: `first ${MARKER}\ntwo` });
    await phone.patch(note.name, { content: `one ${MARKER}\ntwo\nthree` });
    const child = await phone.post(`memos?fileUnder=${note.name}`, { content: MARKER });
    await phone.upload(`${MARKER}.txt`, MARKER, { memo: note.name });
    await syncAll(...(turn === "first" ? [phone, laptop] : [laptop, phone]), laptop, phone);
    await phone.unlock();
    await phone.finishChores();
    await syncAll(phone, laptop);
    expect(await tracesIn(laptop, phone, world.server)).toEqual([]);
    expect(await phone.get(note.name)).toMatchObject({
      protected: true,
      content: `first ${MARKER}\ntwo\nthree`,
      attachments: [{ filename: `${MARKER}.txt`, protected: true }],
    });
    expect(await phone.get(child.name)).toMatchObject({ protected: true, content: MARKER });
  },
);

test.each([PASSPHRASE, "another one"])(
  "two devices that were set up before linking lose nothing: %s",
  async (second) => {
    const world = createWorld();
    const [laptop, phone] = [withVault(world.addDevice()), withVault(world.addDevice())];
    const recoveryKeys = [];
    for (const [device, passphrase] of [
      [laptop, PASSPHRASE],
      [phone, second],
    ]) {
      recoveryKeys.push(await device.post("vault:setup", { passphrase }));
      await device.secret(device === laptop ? "from the laptop" : "from the phone");
      await device.link("ana");
      await device.lock();
    }
    await syncAll(laptop, phone);
    expect((await laptop.unlock()).closedKeyCount).toBe(second === PASSPHRASE ? 0 : 1);
    await laptop.unlock(second);
    await laptop.post("vault:changePassphrase", { passphrase: PASSPHRASE, newPassphrase: "for both" });
    await syncAll(laptop, phone);
    for (const proof of [{ passphrase: "for both" }, recoveryKeys[0]]) {
      await phone.lock();
      await phone.post("vault:unlock", proof);
      expect((await phone.contents("memos")).sort()).toEqual(["from the laptop", "from the phone"]);
    }
    expect(await phone.reason("POST", "vault:unlock", { passphrase: second })).toBe("WRONG_PASSPHRASE");
  },
);

test("a protected note whose id is another user's gets a new one, locked, and still opens", async () => {
  const world = createWorld();
  const laptop = withVault(world.addDevice());
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  const parts = await markedNote(laptop, world.pass, { protected: true });
  const ben = world.account("ben");
  await ben.post(`memos?memoId=${parts.note.name.split("/")[1]}`, {});
  await ben.post(`attachments?attachmentId=${parts.file.name.split("/")[1]}`, { filename: "a" });
  await laptop.lock();
  await laptop.link("ana");
  await syncAll(laptop, laptop);
  await laptop.unlock();
  const [note] = (await laptop.get("search?q=Second")).memos;
  const content = parts.note.content.replace(parts.file.name, note.attachments[0].name);
  expect([note.name === parts.note.name, note.content]).toEqual([false, content]);
  expect((await laptop.get(`${note.name}/revisions`)).revisions).toHaveLength(1);
  expect(await (await laptop.fetch(`/file/${note.attachments[0].name}`)).text()).toBe(`bytes of ${MARKER}`);
});

test("a wiped server gets keys and notes back from a locked device", async () => {
  const { world, laptop } = await twoDevices();
  const note = await laptop.secret("dear diary");
  await laptop.sync();
  await laptop.lock();
  world.server.restore();
  await laptop.link("ana");
  await laptop.sync();
  const fresh = withVault(await world.linkedDevice());
  await fresh.unlock();
  expect((await fresh.get(note.name)).content).toBe("dear diary");
});

test("a file that only a waiting edit shows outlasts emptying the trash", async () => {
  const { laptop, phone, account } = await twoDevices();
  const photo = await laptop.upload("photo.png", "the photo");
  const { name } = await laptop.secret("one\n\ntwo");
  await syncAll(laptop, phone);
  await phone.unlock();
  await laptop.patch(name, { content: "ONE\n\ntwo" });
  await phone.patch(name, { content: `one\n\ntwo ![](/file/${photo.name}/photo.png)` });
  for (const device of [laptop, phone]) await device.lock();
  await syncAll(laptop, phone);
  await account.remove(photo.name);
  await account.remove("trash");
  await syncAll(laptop, phone);
  await laptop.unlock();
  await expect.poll(async () => (await laptop.get(name)).content).toContain(photo.name);
  expect(await (await laptop.fetch(`/file/${photo.name}/photo.png`)).text()).toBe("the photo");
});
