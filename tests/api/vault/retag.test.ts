import { expect, test } from "vitest";
import { idOf } from "../../../worker/contract/ids.ts";
import { startCore } from "../support/core.ts";
import { syncAll } from "../support/sync.ts";
import { exportZip, importFile } from "../support/transfer.ts";
import { MARKER, markedIn, PASSPHRASE, unlockedCore, withVault } from "../support/vault.ts";
import { startWorld } from "../sync/helpers.ts";

test.each(["#old", "#other"])(
  "a rename writes the same search whether or not a protected note has the tag: %s",
  async (text) => {
    const core = await unlockedCore();
    await core.secret(text);
    await core.create("plain #old");
    const search = await core.post("memos", { type: "SEARCH", content: "#old" });
    await core.post("tags:rename", { from: "old", to: "new" });
    expect((await core.get(search.name)).content).toMatch(/#old OR #new/);
  },
);

test.each(["lock", "unlock"])("after %s, a protected search follows a rename and its undo", async (act) => {
  const core = await unlockedCore();
  const plain = await core.create("plain #old");
  await core.create("other #new");
  const search = await core.secret({ type: "SEARCH", content: `#old -${MARKER}` });
  const other = await core.secret({ type: "SEARCH", content: "#new" });
  async function read({ name }) {
    await core.unlock();
    const { content } = await core.get(name);
    await core[act]();
    return content;
  }
  await core[act]();
  const job = await core.post("tags:rename", { from: "old", to: "new" });
  const followed = await read(search);
  expect(followed).toBe(`#old OR #new -${MARKER}`);
  expect(await core.contents(`search?q=${encodeURIComponent(followed)}`)).toContain(
    plain.content.replace("old", "new"),
  );

  await core.post(`${job.name}:undo`);
  expect([await read(search), await read(other)]).toEqual([`#old -${MARKER}`, "#new"]);
  expect([await markedIn(core), core.reported]).toEqual([[], []]);
});

test("a rename that is undone before anything was unlocked leaves a protected search as it was", async () => {
  const core = await unlockedCore();
  await core.create("plain #old");
  const search = await core.secret({ type: "SEARCH", content: "#old" });
  await core.lock();
  const job = await core.post("tags:rename", { from: "old", to: "new" });
  await core.post(`${job.name}:undo`);
  await core.unlock();
  expect((await core.get(search.name)).content).toBe("#old");
});

test("a rename on the server reaches a protected search through sync and through an archive", async () => {
  const world = startWorld();
  const laptop = withVault(await world.linkedDevice());
  const phone = withVault(await world.linkedDevice());
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  await laptop.create("plain #old");
  const search = await laptop.secret({ type: "SEARCH", content: "#old" });
  await laptop.lock();
  await laptop.sync();
  await world.account("ana").post("tags:rename", { from: "old", to: "new" });
  await syncAll(laptop, phone);
  const elsewhere = withVault(startCore());
  await importFile(elsewhere, await exportZip(laptop));

  for (const device of [laptop, phone, elsewhere]) {
    await device.unlock();
    await device.finishChores();
  }
  await syncAll(laptop, phone, laptop);
  for (const device of [laptop, phone, elsewhere])
    expect(await device.get(search.name)).toMatchObject({ content: "#old OR #new", attributes: [] });
});

test("a protected search follows a field's rename on the server, and its undo", async () => {
  const world = startWorld();
  const laptop = withVault(await world.linkedDevice());
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  const book = await laptop.create("Dune");
  const field = await laptop.post(`${book.name}/attributes`, { key: "field:Status", value: "choice: Open, Done" });
  await laptop.post(`${book.name}/attributes`, { key: "Status", value: "Open" });
  const search = await laptop.secret({ type: "SEARCH", content: `#Status=Open -${MARKER}` });
  await laptop.sync();
  async function read() {
    await laptop.lock();
    await laptop.sync();
    await laptop.unlock();
    await laptop.finishChores();
    await laptop.sync();
    return (await laptop.get(search.name)).content;
  }

  const server = world.account("ana");
  const job = await server.post(`${field.name}:changeField`, {
    key: "field:State",
    value: "choice: New, Done",
    renamedChoices: [{ from: "Open", to: "New" }],
  });
  expect(await laptop.contents(`search?q=${encodeURIComponent(await read())}`)).toEqual(["Dune"]);
  await server.post(`fieldChanges/${idOf(job.name)}:undo`);
  expect(await read()).toBe(`#Status=Open -${MARKER}`);
  expect(await markedIn(world.server)).toEqual([]);
});
