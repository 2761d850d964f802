import { expect, test } from "vitest";
import { pairWith } from "./helpers.ts";

test.each(["child", "parent"])(
  "a child and its parent that two devices restore have their old places, if the %s syncs first",
  async (first) => {
    const { server, laptop, phone, agreed } = await pairWith();
    const parent = await server.post("memos?fileUnder=root", { title: "Trips" });
    const child = await server.post(`memos?fileUnder=${parent.name}`, { title: "Rome" });
    await server.remove(parent.name);
    await agreed(async (client) => (await client.get("memos")).memos);
    await laptop.post(`${child.name}:undelete`);
    await phone.post(`${parent.name}:undelete`);
    const parents = async (client) => (await client.get(child.name)).placements.map((place) => place.parent);
    expect(await agreed(parents, first === "child" ? [laptop, phone] : [phone, laptop])).toEqual([parent.name]);
  },
);
