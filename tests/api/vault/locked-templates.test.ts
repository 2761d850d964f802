import { expect, test } from "vitest";
import { DAY } from "../support/core.ts";
import { PASSPHRASE, unlockedCore, withVault } from "../support/vault.ts";
import { startWorld } from "../sync/helpers.ts";

async function lockedWithTrash() {
  const core = await unlockedCore();
  const form = await core.create({ title: "Form" });
  await core.post(`${form.name}/attributes`, { key: "field:Status", value: "text" });
  const offered = await core.create({ title: "Offered" });
  await core.post(`${offered.name}/attributes`, { key: "template", value: "" });
  const plain = await core.create({ title: "Plain" });
  const oldSecret = await core.secret("old");
  const secret = await core.secret("in use");
  await core.post(`${secret.name}/attributes`, { type: "RELATION", key: "template", value: form.name });
  for (const { name } of [form, offered, plain, oldSecret]) await core.remove(name);
  await core.lock();
  return { core, secret, form, plain };
}

const trashed = async (core) => (await core.get("memos?state=DELETED")).memos.map(({ title }) => title).sort();

test("what locked notes may use as a template does not expire while there are any", async () => {
  const { core, secret } = await lockedWithTrash();
  await core.liveThrough(33 * DAY);
  const locked = "";
  expect(await trashed(core)).toEqual([locked, "Form", "Offered"]);
  await core.unlock();
  await core.remove(`${secret.name}?erase=true`);
  await core.finishChores();
  expect(await trashed(core)).toEqual([]);
});

test("erasing by hand is warned of such templates, and of the one in use once unlocked", async () => {
  const { core, form, plain } = await lockedWithTrash();
  const unchecked = async (query) =>
    (await core.get(`trash/templates?${query}`)).unchecked.map(({ label }) => label).sort();
  expect(await unchecked("")).toEqual(["Form", "Offered"]);
  expect(await unchecked(`memo=${form.name}`)).toEqual(["Form"]);
  expect(await unchecked(`memo=${plain.name}`)).toEqual([]);
  await core.unlock();
  expect(await core.get("trash/templates")).toMatchObject({
    templates: [{ template: { label: "Form" } }],
    unchecked: [],
  });
});

test.each([false, true])(
  "a template that only lends labels is kept until the key tells, protected: %s",
  async (isProtected) => {
    const core = await unlockedCore();
    const notes = {};
    for (const title of ["Used", "Unused"]) {
      notes[title] = await core.create({ title, protected: isProtected });
      await core.post(`${notes[title].name}/attributes`, { key: "colour", value: "red" });
    }
    const secret = await core.secret("in use");
    await core.post(`${secret.name}/attributes`, { type: "RELATION", key: "template", value: notes.Used.name });
    for (const { name } of Object.values(notes)) await core.remove(name);
    await core.lock();
    await core.liveThrough(29 * DAY);
    await core.unlock();
    await core.finishChores();
    expect(await trashed(core)).toEqual(["Unused", "Used"]);
    await core.liveThrough(4 * DAY);
    await core.unlock();
    await core.finishChores();
    expect([await trashed(core), core.reported]).toEqual([["Used"], []]);
  },
);

test("a linked device erases what the server had to keep, but not by a clock that runs ahead", async () => {
  const world = startWorld();
  const laptop = withVault(await world.linkedDevice());
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  await laptop.secret("live");
  await laptop.remove((await laptop.secret("old")).name);
  async function trashAfterDays(days, passDay) {
    for (let day = 0; day < days; day++) {
      passDay();
      await world.server.finishChores();
      await laptop.finishChores();
    }
    await laptop.sync();
    await laptop.unlock();
    await laptop.finishChores();
    await laptop.sync();
    return trashed(world.account("ana"));
  }
  await laptop.sync();
  expect(await trashAfterDays(33, () => (laptop.skew += DAY * 1000))).toHaveLength(1);
  expect(await trashAfterDays(33, () => world.pass(DAY))).toEqual([]);
});
