import { expect, test } from "vitest";
import { DAY } from "../support/core.ts";
import { unlockedCore } from "../support/vault.ts";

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
  expect(await trashed(core)).toEqual(["Form", "Offered"]);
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
