import { describe, expect, test } from "vitest";
import { DAY } from "../support/core.ts";
import { everythingOf, syncAll } from "../support/sync.ts";
import { exportZip, importFile } from "../support/transfer.ts";
import { intercept, lost, noteAt, pairWith, startWorld, textAt } from "./helpers.ts";

const YEAR = 365 * DAY;
const ORDERS = [
  ["laptop", "phone"],
  ["phone", "laptop"],
];

describe("text", () => {
  test("edits of other lines, and of other words in one line, are joined", async () => {
    const { laptop, phone, name, agreed } = await pairWith({ title: "Trip plan", content: "red green blue\n\nend" });
    await laptop.patch(name, { title: "Big Trip plan", content: "RED green blue\n\nend" });
    await phone.patch(name, { title: "Trip plans", content: "red green BLUE\n\nend\nmore" });
    expect(await agreed(noteAt(name))).toMatchObject({
      title: "Big Trip plans",
      content: "RED green BLUE\n\nend\nmore",
      attributes: [],
    });
    expect(await phone.search("RED more")).toHaveLength(1);
  });

  test("an overlap keeps both, is flagged everywhere, and is settled passage by passage", async () => {
    const { server, laptop, phone, name, agreed } = await pairWith({
      title: "Day",
      content: "at noon\n-\nby bus\n-\nend",
    });
    await laptop.patch(name, { title: "Monday", content: "at one\n-\nby train\n-\nend" });
    await phone.patch(name, { title: "Friday", content: "at two\n-\nby car\n-\nthe end" });
    expect(await agreed(noteAt(name))).toMatchObject({
      title: "Monday / Friday",
      content: "at one\nat two\n-\nby train\nby car\n-\nthe end",
    });
    expect(await laptop.get("sync")).toMatchObject({ state: "ATTENTION", conflictCount: 1 });
    const history = (await server.get(`${name}/revisions`)).revisions.map(({ content }) => content);
    expect(history).toEqual(expect.arrayContaining(["at one\n-\nby train\n-\nend", "at two\n-\nby car\n-\nthe end"]));

    const [conflict] = (await laptop.get(`${name}/conflicts`)).conflicts;
    expect(conflict.overlaps).toMatchObject([
      { field: "title", first: "Monday", second: "Friday", inNote: true },
      { field: "content", first: "at one\n", second: "at two\n", inNote: true },
      { field: "content", first: "by train\n", second: "by car\n", inNote: true },
    ]);
    await laptop.post(`${conflict.name}:settle`, { choices: ["SECOND", "FIRST", "BOTH"] });
    expect(await agreed(noteAt(name))).toMatchObject({
      title: "Friday",
      content: "at one\n-\nby train\nby car\n-\nthe end",
      attributes: [],
    });
    expect(await phone.get("sync")).toMatchObject({ state: "SYNCED", conflictCount: 0 });
  });

  test("an overlap that an editor merged is flagged everywhere too", async () => {
    const { laptop, phone, name, agreed } = await pairWith({ title: "Day", content: "at one\nat two" });
    await laptop.post(`${name}/conflicts`, { base: "at noon", first: "at one", second: "at two" });
    expect(await agreed(textAt(name))).toBe("at one\nat two");
    const [conflict] = (await phone.get(`${name}/conflicts`)).conflicts;
    expect(conflict.overlaps).toMatchObject([
      { field: "content", first: "at one\n", second: "at two\n", inNote: true },
    ]);
    await phone.post(`${conflict.name}:settle`, { choices: ["SECOND"] });
    expect(await agreed(noteAt(name))).toMatchObject({ title: "Day", content: "at two", attributes: [] });
  });

  test("settling leaves a passage that has been edited since", async () => {
    const { laptop, phone, name, agreed } = await pairWith("at noon");
    await laptop.patch(name, { content: "at one" });
    await phone.patch(name, { content: "at two" });
    await agreed(textAt(name));
    await phone.patch(name, { content: "at one or so\nat two" });
    const [conflict] = (await phone.get(`${name}/conflicts`)).conflicts;
    expect(conflict.overlaps).toMatchObject([{ inNote: false }]);
    expect(await phone.post(`${conflict.name}:settle`, { choices: ["SECOND"] })).toMatchObject({
      content: "at one or so\nat two",
    });
  });

  test("front matter that both changed stays YAML, with the earlier lines as comments", async () => {
    const { world, laptop, phone, name, agreed } = await pairWith({ content: "x", frontMatter: "mood: calm" });
    await laptop.patch(name, { frontMatter: "mood: glad" });
    world.pass(5);
    await phone.patch(name, { frontMatter: "mood: tired" });
    expect((await agreed(noteAt(name))).frontMatter).toBe("mood: tired\n# mood: glad");
  });

  test.each([
    ["replies are lost", (_request, deliver) => deliver().then(lost)],
    ["requests are lost", lost],
    ["each request arrives twice", (request, deliver) => deliver(request.clone()).then(() => deliver())],
  ])("one person who types on while %s never meets a conflict", async (_, trouble) => {
    const { world, laptop, name, agreed } = await pairWith("a");
    let text = "a";
    function type() {
      text += "b";
      return laptop.patch(name, { content: text });
    }
    intercept(world, ":push", async (request, deliver, count) => {
      if (count < 20) await type();
      return count < 20 && count % 3 ? trouble(request, deliver) : deliver();
    });
    for (let count = 0; count < 20; count++) {
      await type();
      await laptop.run();
      if (count % 4 === 0) laptop.restart();
    }
    expect(await agreed(noteAt(name))).toMatchObject({ content: text, attributes: [] });
  });

  test("a lost reply is told from another device's edit that builds on it", async () => {
    const { world, laptop, phone, name, agreed } = await pairWith("one\n-\ntwo");
    await laptop.patch(name, { content: "one a\n-\ntwo" });
    intercept(world, ":push", (_request, deliver, count) => (count === 1 ? deliver().then(lost) : deliver()));
    await laptop.run();
    await laptop.patch(name, { content: "one ab\n-\ntwo" });
    await phone.sync();
    await phone.patch(name, { content: "one a\n-\ntwo c" });
    expect(await agreed(textAt(name), [phone, laptop])).toBe("one ab\n-\ntwo c");
  });

  test("today's journal note, begun on two devices before they were linked, is one note", async () => {
    const world = startWorld();
    const clients = [world.account("ana"), world.addDevice(), world.addDevice()];
    for (const [index, client] of clients.entries()) {
      const { name } = await client.post("journal/2026-03-02", {});
      await client.patch(name, { content: `entry ${index}\n\nmore ${index}` });
      await client.create(`see [today](${name})`);
    }
    const [server, ...devices] = clients;
    for (const device of devices) await device.link("ana");
    await syncAll(...devices);
    const day = await server.get("journal/2026-03-02");
    expect(day.content).toBe("entry 0\n\nmore 0\nentry 1\n\nmore 1\nentry 2\n\nmore 2");
    expect([day.attributes.length, day.placements.length]).toEqual([1, 1]);
    expect(await server.search("see")).toEqual(Array(3).fill(`see [today](${day.name})`));
    expect((await server.get("memos/root/children")).memos).toHaveLength(1);
    expect(await everythingOf(devices[0])).toEqual(await everythingOf(server));
  });
});

describe.each(ORDERS)("when the %s syncs before the %s", (...order) => {
  async function pair(...notes) {
    const made = await pairWith(...notes);
    return {
      ...made,
      agreed: (read) =>
        made.agreed(
          read,
          order.map((device) => made[device]),
        ),
    };
  }

  test("small fields merge one by one, and the later change of each wins", async () => {
    const { world, laptop, phone, name, agreed } = await pair("text");
    await laptop.patch(name, { visibility: "PUBLIC", pinned: true });
    world.pass(10);
    await phone.patch(name, { visibility: "PROTECTED", location: { placeholder: "Oslo" } });
    world.pass(10);
    await laptop.patch(name, { location: { placeholder: "Rome" }, content: "more text" });
    await laptop.patch("users/ana/settings/GENERAL", { generalSetting: { theme: "dark" } });
    await phone.patch("users/ana/settings/GENERAL", { generalSetting: { layout: "masonry" } });
    expect(await agreed(noteAt(name))).toMatchObject({
      visibility: "PROTECTED",
      pinned: true,
      location: { placeholder: "Rome" },
    });
    expect((await agreed((client) => client.get("users/ana/settings/GENERAL"))).generalSetting).toMatchObject({
      theme: "dark",
      layout: "masonry",
    });
  });

  test.each([YEAR, -YEAR])("a clock that is off by %i s neither wins nor loses for that", async (skew) => {
    const { world, laptop, phone, name, agreed } = await pair("text");
    laptop.skew = skew * 1000;
    await laptop.patch(name, { location: { placeholder: "while nobody knew" } });
    await agreed(noteAt(name));
    for (const [earlier, later] of [
      [laptop, phone],
      [phone, laptop],
    ]) {
      const placeholder = later === laptop ? "laptop" : "phone";
      world.pass(10);
      await earlier.patch(name, { location: { placeholder: "earlier" } });
      world.pass(10);
      await later.patch(name, { location: { placeholder } });
      expect((await agreed(noteAt(name))).location.placeholder).toBe(placeholder);
    }
    await laptop.remove(name);
    await syncAll(laptop, phone);
    for (const replica of [laptop, phone, world.server]) await replica.finishChores();
    expect(await agreed((client) => client.contents("memos?state=DELETED"))).toEqual(["text"]);
  });

  test.each(["", "?erase=true"])(
    "an edit beats DELETE%s, and keeps its file, label, history and place",
    async (query) => {
      const { world, server, laptop, phone, name, agreed } = await pair("first");
      await server.upload("map.txt", "the map", { memo: name });
      await server.post(`${name}/attributes`, { key: "kind", value: "trip" });
      await server.post(`${name}/placements`, { parent: "root" });
      await server.patch(name, { content: "second" });
      await syncAll(laptop, phone);
      await laptop.remove(name + query);
      await laptop.finishChores();
      await phone.patch(name, { content: "second edited" });
      await (order[0] === "laptop" ? laptop : phone).sync();
      await world.server.finishChores();
      const { notes, files, revisions } = await agreed(everythingOf);
      expect(notes).toMatchObject([
        {
          state: "NORMAL",
          content: "second edited",
          attributes: [{ value: "trip" }],
          placements: [{ parent: "root" }],
        },
      ]);
      expect(Object.values(files)).toEqual(["the map"]);
      expect(revisions[name].map(({ content }) => content)).toContain("first");
    },
  );

  test("crossed moves end in a tree that has every note", async () => {
    const { server, laptop, phone, names, agreed } = await pair("a", "b", "under a", "under b");
    const [a, b, underA, underB] = names;
    const places = [];
    for (const [name, parent] of [
      [a, "root"],
      [b, "root"],
      [underA, a],
      [underB, b],
    ])
      places.push(await server.post(`${name}/placements`, { parent }));
    await syncAll(laptop, phone);
    await laptop.patch(places[0].name, { parent: underB });
    await phone.patch(places[1].name, { parent: underA });
    const { top, children } = await agreed(everythingOf);
    const below = (name) => [name, ...(children[name] ?? []).flatMap(below)];
    expect(top.flatMap(below)).toEqual(order[0] === "laptop" ? [a, underA, b, underB] : [b, underB, a, underA]);
  });

  test("a subtree that is moved out of a folder is not trashed with it", async () => {
    const { server, laptop, phone, names, agreed } = await pair("folder", "project", "task", "junk");
    const [folder, project, task, junk] = names;
    const places = [];
    for (const [name, parent] of [
      [folder, "root"],
      [project, folder],
      [task, project],
      [junk, folder],
    ])
      places.push(await server.post(`${name}/placements`, { parent }));
    await syncAll(laptop, phone);
    await laptop.remove(folder);
    await phone.patch(places[1].name, { parent: "root" });
    expect(await agreed(everythingOf)).toMatchObject({ top: [project], children: { [project]: [task] } });
    expect((await server.contents("memos?state=DELETED")).sort()).toEqual(["folder", "junk"]);
  });

  test("a note that is filed under one that is being deleted keeps it in the tree", async () => {
    const { server, laptop, phone, names, agreed } = await pair("top", "folder");
    const [top, folder] = names;
    await server.post(`${top}/placements`, { parent: "root" });
    await server.post(`${folder}/placements`, { parent: top });
    await syncAll(laptop, phone);
    await laptop.remove(top);
    const { name } = await phone.post(`memos?fileUnder=${folder}`, { content: "new" });
    expect(await agreed(everythingOf)).toMatchObject({ top: [folder], children: { [folder]: [name] } });
  });
});

test("a note that is written offline on Monday and syncs on Friday is dated Monday", async () => {
  const { world, laptop, agreed } = await pairWith();
  const { name } = await laptop.create("Monday");
  world.pass(4 * DAY);
  expect(await agreed(noteAt(name))).toMatchObject({
    createTime: "2026-03-02T09:00:00Z",
    updateTime: "2026-03-02T09:00:00Z",
  });
});

test("a device that was away for a year brings no erased note back", async () => {
  const { world, server, laptop, phone, names, agreed } = await pairWith("erased", "expired", "kept");
  await phone.create("written while away");
  await laptop.remove(`${names[0]}?erase=true`);
  await server.remove(names[1]);
  await laptop.sync();
  for (let month = 0; month < 12; month++) {
    world.pass(YEAR / 12);
    await world.server.finishChores();
  }
  world.server.restart();
  const { notes } = await agreed(everythingOf, [phone, laptop]);
  expect(notes.map(({ content }) => content).sort()).toEqual(["kept", "written while away"]);
});

test("a flagged overlap goes through export and import, and can be settled there", async () => {
  const { world, laptop, phone, name } = await pairWith("at noon");
  await laptop.patch(name, { content: "at one" });
  await phone.patch(name, { content: "at two" });
  await syncAll(laptop, phone);
  const other = world.addDevice();
  await importFile(other, await exportZip(laptop));
  const { conflicts } = await other.get(`${name}/conflicts`);
  const [own] = (await laptop.get(`${name}/conflicts`)).conflicts;
  expect(conflicts).toEqual([{ ...own, first: { ...own.first, isFromHere: false } }]);
  expect((await other.post(`${conflicts[0].name}:settle`, { choices: ["SECOND"] })).content).toBe("at two");
});

test("of two moves that would make a cycle, the one that syncs later stands", async () => {
  const { laptop, phone, server, agreed } = await pairWith();
  const [one, other] = [await server.post("memos?fileUnder=root", {}), await server.post("memos?fileUnder=root", {})];
  await agreed(noteAt(one.name));
  await laptop.patch(one.placements[0].name, { parent: other.name });
  await phone.patch(other.placements[0].name, { parent: one.name });
  const parentOf = async ({ name }) => (await agreed(noteAt(name))).placements[0].parent;
  expect([await parentOf(one), await parentOf(other)]).toEqual(["root", one.name]);
});
