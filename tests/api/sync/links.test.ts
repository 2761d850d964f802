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
