import { describe, expect, test } from "vitest";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { syncAll } from "../support/sync.ts";
import { PASSPHRASE, withVault } from "../support/vault.ts";
import { intercept, pairWith, textAt } from "./helpers.ts";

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

const contentAndLabels = (name) => async (client) => {
  const { content, attributes } = await client.get(name);
  return [content, attributes.map(({ key }) => key)];
};

describe("two devices rename one note", () => {
  async function renamedTwice(text, [first, second], title = "Plan") {
    const pair = await pairWith({ title }, text);
    await pair.laptop.patch(pair.name, { title: first });
    await pair.phone.patch(pair.name, { title: second });
    return { ...pair, source: pair.names[1] };
  }

  test.each([
    ["See [[Plan]] today", "See [[Roadmap]] today"],
    ["- [[plan#Costs|costs]]\n- ![[Plan]]", "- [[Roadmap#Costs|costs]]\n- ![[Roadmap]]"],
  ])("%j stays one link to it", async (text, expected) => {
    const { name, source, agreed } = await renamedTwice(text, ["Roadmap", "Agenda"]);
    expect(await agreed(contentAndLabels(source))).toEqual([expected, []]);
    expect(await agreed(resolved("Roadmap"))).toBe(name);
  });

  test("the link outlasts settling on the other title", async () => {
    const { phone, name, source, agreed } = await renamedTwice("See [[Plan]]", ["Roadmap", "Agenda"]);
    await agreed(textAt(source));
    const [conflict] = (await phone.get(`${name}/conflicts`)).conflicts;
    expect(await phone.post(`${conflict.name}:settle`, { choices: ["SECOND"] })).toMatchObject({ title: "Agenda" });
    expect([await agreed(textAt(source)), await agreed(resolved("Roadmap"))]).toEqual(["See [[Roadmap]]", name]);
  });

  test("the link follows when the two titles merge into a third", async () => {
    const titles = ["Visit to Rome", "Trip to Paris"];
    const { name, source, agreed } = await renamedTwice("[[Trip to Rome]]", titles, "Trip to Rome");
    expect(await agreed(textAt(source))).toBe("[[Visit to Paris]]");
    expect(await agreed(resolved("Visit to Paris"))).toBe(name);
  });

  test("so does a link that arrives after the titles have merged", async () => {
    const { laptop, name, agreed } = await renamedTwice("No link", ["Visit to Rome", "Trip to Paris"], "Trip to Rome");
    await laptop.create("[[Visit to Rome]]");
    expect(await agreed(resolved("Visit to Rome"))).toBe(name);
  });

  test("a link that one of them added keeps its words", async () => {
    const { phone, name, source, agreed } = await renamedTwice("See [[Plan]]\n\nEnd", ["Roadmap", "Agenda"]);
    await phone.patch(source, { content: "See [[Agenda]]\n\nEnd\nAnd [[Agenda]]" });
    expect(await agreed(contentAndLabels(source))).toEqual(["See [[Roadmap]]\n\nEnd\nAnd [[Agenda]]", []]);
    expect(await agreed(resolved("Agenda"))).toBe(name);
  });

  test("words that both changed elsewhere are the only overlap", async () => {
    const { laptop, phone, source, agreed } = await renamedTwice("See [[Plan]]\n\ntea", ["Roadmap", "Agenda"]);
    await laptop.patch(source, { content: "See [[Roadmap]]\n\nmilk" });
    await phone.patch(source, { content: "See [[Agenda]]\n\njuice" });
    expect(await agreed(textAt(source))).toBe("See [[Roadmap]]\n\nmilk\njuice");
    const [{ overlaps }] = (await phone.get(`${source}/conflicts`)).conflicts;
    expect(overlaps).toMatchObject([{ first: "milk\n", second: "juice\n", inNote: true }]);
  });

  test("the same holds for protected notes", async () => {
    const { laptop, phone } = await pairWith();
    await laptop.post("vault:setup", { passphrase: PASSPHRASE });
    const { name } = await withVault(laptop).secret({ title: "Plan" });
    const source = await laptop.secret("See [[Plan]]");
    await syncAll(laptop, phone);
    await withVault(phone).unlock();
    await laptop.patch(name, { title: "Roadmap" });
    await phone.patch(name, { title: "Agenda" });
    await syncAll(laptop, phone);
    await vaultOf(phone.app.services).settled();
    await syncAll(phone, laptop);
    for (const device of [laptop, phone]) {
      const oneLink = expect.stringMatching(/^See \[\[(Roadmap|Agenda)\]\]$/);
      expect(await contentAndLabels(source.name)(device)).toEqual([oneLink, []]);
      for (const title of ["Roadmap", "Agenda"]) expect(await resolved(title)(device)).toBe(name);
    }
  });
});

test("two devices that point one link at different notes by hand have an overlap", async () => {
  const { laptop, phone, name, agreed } = await pairWith("See [[Plan]]", { title: "Plan" }, { title: "Agenda" });
  await laptop.patch(name, { content: "See [[Roadmap]]" });
  await phone.patch(name, { content: "See [[Agenda]]" });
  expect(await agreed(contentAndLabels(name))).toEqual(["See [[Roadmap]]\nSee [[Agenda]]", ["syncConflict"]]);
});

describe("two devices each make a note of one name", () => {
  /** Where each wiki link of a note leads. */
  const targetsOf = (name) => async (client) => {
    const { content } = await client.get(name);
    const targets = Array.from(content.matchAll(/\[\[([^\]|#\\]+)/g), ([, target]) => target);
    return (await client.post("links:resolve", { targets })).names;
  };

  async function linkedNamesake(device, note = { title: "Plan" }, text = "See [[Plan]]") {
    const { name } = await device.create(note);
    return { name, source: (await device.create(text)).name };
  }

  test.each([
    ["a title", { title: "Plan" }, { title: "Plan" }],
    ["a heading and a title", { content: "# Plan" }, { title: "Plan" }],
    ["a title and a folder", { title: "Plan" }, { title: "Plan", type: "FOLDER" }],
  ])("each link leads to the one that its author saw: %s", async (_, first, second) => {
    const { laptop, phone, agreed } = await pairWith();
    const pairs = [await linkedNamesake(laptop, first), await linkedNamesake(phone, second)];
    for (const { name, source } of pairs) expect(await agreed(targetsOf(source))).toEqual([name]);
    expect(await agreed(textAt(pairs[0].source))).toBe("See [[Plan]]");
  });

  test("a link reads as it did, and code is left alone", async () => {
    const { laptop, phone, agreed } = await pairWith();
    await linkedNamesake(laptop);
    const text = "[[plan]] ![[Plan#Costs|costs]] `[[Plan]]`\n\n| a |\n|---|\n| [[Plan]] |";
    const { name, source } = await linkedNamesake(phone, undefined, text);
    expect(await agreed(textAt(source))).toBe(
      `[[${name}|plan]] ![[${name}#Costs|costs]] \`[[Plan]]\`\n\n| a |\n|---|\n| [[${name}\\|Plan]] |`,
    );
  });

  test("links that both add to one note keep their meanings", async () => {
    const { laptop, phone, name, agreed } = await pairWith("Index");
    const plans = [await laptop.create({ title: "Plan" }), await phone.create({ title: "Plan" })];
    await laptop.patch(name, { content: "Index\nWork: [[Plan]]" });
    await phone.patch(name, { content: "Index\nHome: [[Plan]]" });
    expect(await agreed(targetsOf(name))).toEqual(plans.map((plan) => plan.name));
  });

  test.each(["laptop", "phone"])("if only the %s links, no text changes", async (linking) => {
    const pair = await pairWith();
    await pair[linking === "laptop" ? "phone" : "laptop"].create({ title: "Plan" });
    const { name, source } = await linkedNamesake(pair[linking]);
    expect([await pair.agreed(textAt(source)), await pair.agreed(targetsOf(source))]).toEqual(["See [[Plan]]", [name]]);
  });

  test("links that are written later, with no sync between, keep their meanings", async () => {
    const { laptop, phone, agreed } = await pairWith();
    const plans = [await laptop.create({ title: "Plan" }), await phone.create({ title: "Plan" })];
    await syncAll(laptop, phone);
    const sources = [await laptop.create("[[Plan]]"), await phone.create("[[Plan]]")];
    for (const index of [0, 1]) expect(await agreed(targetsOf(sources[index].name))).toEqual([plans[index].name]);
  });

  test("a third device's links keep their meaning too", async () => {
    const { world, laptop, phone, agreed } = await pairWith();
    const devices = [laptop, phone, await world.linkedDevice()];
    const pairs = [];
    for (const device of devices) pairs.push(await linkedNamesake(device));
    for (const { name, source } of pairs) expect(await agreed(targetsOf(source), devices)).toEqual([name]);
  });

  test.each(["", "?erase=true"])("all agree on an heir after the name's note is deleted%s", async (query) => {
    const { world, laptop, phone, agreed } = await pairWith();
    const { name } = await linkedNamesake(laptop);
    const devices = [laptop, phone, await world.linkedDevice()];
    await devices[2].create({ title: "Plan" });
    await phone.create({ title: "Plan" });
    await syncAll(...devices);
    await laptop.remove(name + query);
    expect(await agreed(resolved("Plan"), devices)).not.toBe("");
  });

  test("all agree if both have pushed before either pulled", async () => {
    const { world, laptop, phone, agreed } = await pairWith();
    await linkedNamesake(laptop);
    await linkedNamesake(phone);
    intercept(world, "records:push", async (_request, deliver, count) => {
      if (count === 1) await laptop.sync();
      return deliver();
    });
    await phone.sync();
    expect(await agreed(resolved("Plan"))).not.toBe("");
  });
});
