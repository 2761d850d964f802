import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { pairWith } from "../sync/helpers.ts";

const historyOf = async (client, name) =>
  (await client.get(`${name}/revisions`)).revisions.map(({ content }) => content);

const editor = (client, name, session) => (content) => client.patch(`${name}?editSession=${session}`, { content });

test("leaving an editor ends a burst, however soon the next begins", async () => {
  const core = startCore();
  const { name } = await core.create("shopping");
  const first = editor(core, name, "first");
  await first("shopping\nmi");
  await first("shopping\nmilk");
  const second = editor(core, name, "second");
  await second("shopping\nm");
  await second("shopping");
  expect(await historyOf(core, name)).toEqual(["shopping\nmilk", "shopping"]);
});

test("a client that names no session does not join an editor's burst", async () => {
  const core = startCore();
  const { name } = await core.create("a");
  await editor(core, name, "one")("a b");
  await core.patch(name, { content: "a" });
  expect(await historyOf(core, name)).toEqual(["a b", "a"]);
});

test("the first words of an empty note are one burst", async () => {
  const core = startCore();
  const { name } = await core.create({ title: "Plan", content: "" });
  const type = editor(core, name, "one");
  for (const content of ["a", "ab", "abc"]) await type(content);
  expect(await historyOf(core, name)).toEqual([]);
});

test.each([
  ["a tick", (core, name) => core.post(`${name}:setTask`, { index: 0, checked: true })],
  ["a tag's new name", (core) => core.post("tags:rename", { from: "home", to: "house" }).then(core.finishChores)],
  ["another tab's edit", (core, name) => editor(core, name, "other")("- [ ] call #home today now")],
])("%s is a version of its own, and so is the text before it", async (_, interrupt) => {
  const core = startCore();
  const { name } = await core.create("- [ ] call #home");
  const type = editor(core, name, "one");
  await type("- [ ] call #home today");
  await interrupt(core, name);
  const { content } = await core.get(name);
  await type("- [ ] call #home");
  expect(await historyOf(core, name)).toEqual([content, "- [ ] call #home today", "- [ ] call #home"]);
});

test("an edit that arrives from another device ends the burst here", async () => {
  const { laptop, phone, name, agreed } = await pairWith("list");
  const type = editor(laptop, name, "one");
  await type("list\ntea");
  await laptop.sync();
  await phone.sync();
  await phone.patch(name, { content: "list\ntea\njam" });
  await phone.sync();
  await laptop.sync();
  await type("list\ntea");
  const history = await agreed(async (client) => (await historyOf(client, name)).sort());
  expect(history).toEqual(["list", "list\ntea", "list\ntea\njam"]);
});

test("syncing an editor's own saves does not end its burst", async () => {
  const { laptop, name } = await pairWith("a");
  for (const content of ["ab", "abc", "abcd"]) {
    await editor(laptop, name, "one")(content);
    await laptop.sync();
  }
  expect(await historyOf(laptop, name)).toEqual(["a"]);
});
