import { describe, expect, test } from "vitest";
import { filePath } from "../../../worker/contract/files.ts";
import { DAY, ON_SERVER, startCore } from "../support/core.ts";
import { createWorld, syncAll } from "../support/sync.ts";
import { exportZip, fileText, importFile } from "../support/transfer.ts";
import { PASSPHRASE } from "../support/vault.ts";

const trashedFiles = async (client) =>
  (await client.get("attachments?state=DELETED")).attachments.map(({ filename }) => filename);

async function addPhoto(client) {
  const photo = await client.upload("photo.png", "the photo");
  const line = `![photo](/${filePath(photo)})`;
  const note = await client.create({ content: `Holiday\n${line}`, attachments: [photo] });
  return {
    photo,
    line,
    note,
    read: (reader = client) => fileText(reader, `/${filePath(photo)}`),
    /** As the editor does it: the file goes before the text is saved. */
    async remove() {
      await client.remove(photo.name);
      await client.patch(note.name, { content: "Holiday" });
    },
  };
}

const WAYS_TO_SHOW = {
  async "a restored version"(core, { note }) {
    const { revisions } = await core.get(`${note.name}/revisions`);
    await core.post(`${revisions[0].name}:restore`);
  },
  "another note": (core, { line }) => core.create(line),
  "an archived note": (core, { line }) => core.create({ content: line, state: "ARCHIVED" }),
  "a comment": (core, { note, line }) => core.post(`${note.name}/comments`, { content: line }),
  "a drawing": (core, { photo }) =>
    core.create({
      type: "DRAWING",
      content: JSON.stringify({ type: "excalidraw", elements: [], files: { a: { dataURL: `/${filePath(photo)}` } } }),
    }),
  async "a restored note"(core, { line }) {
    const { name } = await core.create(line);
    await core.remove(name);
    expect(await trashedFiles(core)).toEqual(["photo.png"]);
    await core.post(`${name}:undelete`);
  },
  async "an imported note"(core, { line }) {
    const other = startCore();
    await other.create(line);
    await importFile(core, await exportZip(other));
  },
  ...(!ON_SERVER && {
    async "a locked note"(core, { line }) {
      await core.post("vault:setup", { passphrase: PASSPHRASE });
      await core.create({ content: line, protected: true });
      await core.post("vault:lock");
    },
  }),
};

describe.each(Object.entries(WAYS_TO_SHOW))("a deleted file that is shown by %s", (_way, show) => {
  test.each([
    ["by hand", (core) => core.remove("trash")],
    ["by age", (core) => core.liveThrough(32 * DAY)],
  ])("leaves the trash, and stays when that is emptied %s", async (_, empty) => {
    const core = startCore();
    const added = await addPhoto(core);
    core.pass(600);
    await added.remove();
    expect(await trashedFiles(core)).toEqual(["photo.png"]);
    await show(core, added);
    expect([await trashedFiles(core), await added.read()]).toEqual([[], "the photo"]);
    expect((await core.get("attachments")).attachments).toEqual([
      expect.not.objectContaining({ deleteTime: expect.anything() }),
    ]);
    await empty(core);
    await core.finishChores();
    expect(await added.read()).toBe("the photo");
  });
});

test("a file that a live note shows is not erased by its name, and the refusal names that note", async () => {
  const core = startCore();
  const { photo, note, read } = await addPhoto(core);
  await core.patch(note.name, { title: "Rome" });
  for (const query of ["erase=true", "unlessShown=true"]) {
    expect((await core.send("DELETE", `${photo.name}?${query}`)).json.message).toBe(
      "The note “Rome” shows “photo.png”. Remove it from that note first.",
    );
  }
  expect([await read(), (await core.get(note.name)).attachments.length]).toEqual(["the photo", 1]);
});

test("a file that is taken off one note and shown by another is read only by the readers of the other", async () => {
  const core = startCore();
  const ann = core.user("ann");
  const { photo, note, line, remove, read } = await addPhoto(core);
  await core.patch(note.name, { visibility: "PROTECTED" });
  const other = await core.create(line);
  await remove();
  expect((await ann.fetch(`/${filePath(photo)}`)).status).toBe(403);
  await core.liveThrough(DAY);
  expect([(await core.get(photo.name)).memo, (await core.get(note.name)).attachments]).toEqual([other.name, []]);
  await core.patch(other.name, { visibility: "PROTECTED" });
  expect(await read(ann)).toBe("the photo");
});

test("a deleted file waits in the trash for a deleted note that shows it", async () => {
  const core = startCore();
  const { line, remove, read } = await addPhoto(core);
  await remove();
  await core.liveThrough(20 * DAY);
  const { name } = await core.create(line);
  await core.remove(name);
  await core.liveThrough(20 * DAY);
  await core.post(`${name}:undelete`);
  expect(await read()).toBe("the photo");
});

test("a deleted file that a note shows is in that note's export", async () => {
  const core = startCore();
  const { line, remove, read } = await addPhoto(core);
  await remove();
  await core.create(`wanted ${line}`);
  const other = startCore();
  await importFile(other, await exportZip(core, "q=wanted"));
  expect(await read(other)).toBe("the photo");
});

describe.each(["laptop", "phone"])("when the %s syncs first", (first) => {
  test.each([
    ["the file", ({ remove }) => remove()],
    ["its note", ({ note }, laptop) => laptop.remove(note.name)],
  ])("a file that one device pastes outlasts the erasure of %s on another", async (_, discard) => {
    const world = createWorld();
    const laptop = await world.linkedDevice();
    const phone = await world.linkedDevice();
    const added = await addPhoto(laptop);
    await syncAll(laptop, phone);
    await added.read(phone);
    await discard(added, laptop);
    await laptop.remove("trash");
    await laptop.finishChores();
    await phone.create(added.line);
    await { laptop, phone }[first].sync();
    await world.server.finishChores();
    await syncAll(laptop, phone, laptop);
    for (const reader of [laptop, phone, world.account("ana")]) {
      expect([await added.read(reader), await trashedFiles(reader)]).toEqual(["the photo", []]);
    }
    world.close();
  });
});

test("files are found by their names without accents, in the trash too", async () => {
  const core = startCore();
  const { name } = await core.upload("Über.pdf");
  const found = async (state) =>
    (await core.get(`attachments?state=${state}&filter=filename.contains("uber")`)).attachments.length;
  expect(await found("NORMAL")).toBe(1);
  await core.remove(name);
  expect(await found("DELETED")).toBe(1);
});
