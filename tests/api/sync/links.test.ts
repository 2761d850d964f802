import { expect, test } from "vitest";
import { pairWith } from "./helpers.ts";

test("a link to one of two namesakes leads to the same note on every device", async () => {
  const { server, laptop, phone, agreed } = await pairWith();
  const own = await laptop.create({ title: "Plan" });
  await phone.create({ title: "Plan" });
  await agreed(async (client) => (await client.get("memos")).memos.length, [phone, laptop]);
  await laptop.create("See [[Plan]]");
  const resolved = await agreed((client) => client.post("links:resolve", { targets: ["Plan"] }));
  expect(resolved.names).toEqual([own.name]);
  expect((await server.get(own.name)).attributes).toMatchObject([{ key: "keepsName" }]);
});

const resolved = (target) => async (client) => (await client.post("links:resolve", { targets: [target] })).names[0];

test.each(["laptop", "phone"])("a link that crosses a rename finds its note, if the %s syncs first", async (first) => {
  const { laptop, phone, name, agreed } = await pairWith({ title: "Plan" });
  await laptop.patch(name, { title: "Roadmap" });
  await phone.create("See [[Plan]]");
  expect(await agreed(resolved("Plan"), first === "laptop" ? [laptop, phone] : [phone, laptop])).toBe(name);
});

test("a link that crosses another note's rename to that title stays with its note", async () => {
  const { laptop, phone, agreed } = await pairWith({ title: "Summary" }, { title: "Draft" });
  const [older, newer] = phone.sql.all("SELECT 'memos/' || uid AS name FROM notes ORDER BY id").map(({ name }) => name);
  const { title } = await laptop.get(newer);
  await laptop.create(`See [[${title}]]`);
  await phone.patch(older, { title });
  expect(await agreed(resolved(title))).toBe(newer);
});

test("a rename that crosses nothing leaves no alias", async () => {
  const { laptop, phone, name, agreed } = await pairWith({ title: "Plan" }, "See [[Plan]]");
  await laptop.patch(name, { title: "Roadmap" });
  await phone.create("Other");
  expect(await agreed(resolved("Plan"))).toBe("");
});
