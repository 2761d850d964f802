import { expect, test } from "vitest";
import { noteAt, pairWith, textAt } from "./helpers.ts";

const WEEK = "## Mon\n- [x] water\n## Tue\n- [ ] water";

/** The laptop deletes Tuesday's line, and the phone ticks it, which makes it the same as Monday's. */
async function withOverlap() {
  const pair = await pairWith({ content: WEEK });
  const { laptop, phone, name, agreed } = pair;
  await laptop.patch(name, { content: "## Mon\n- [x] water\n## Tue" });
  await phone.patch(name, { content: "## Mon\n- [x] water\n## Tue\n- [x] water" });
  await agreed(textAt(name));
  const conflictOn = async (client) => (await client.get(`${name}/conflicts`)).conflicts[0];
  const keepDeletion = async () => laptop.post(`${(await conflictOn(laptop)).name}:settle`, { choices: ["FIRST"] });
  return { ...pair, conflictOn, keepDeletion };
}

test("edits at both ends of a long note are merged with no flag", async () => {
  const paragraphs = Array.from({ length: 2100 }, (_, index) => `Paragraph ${index}.`).join("\n\n");
  const { laptop, phone, name, agreed } = await pairWith({ content: `First\n\n${paragraphs}\n\nLast` });
  await laptop.patch(name, { content: `First edited\n\n${paragraphs}\n\nLast` });
  await phone.patch(name, { content: `First\n\n${paragraphs}\n\nLast edited` });
  const content = `First edited\n\n${paragraphs}\n\nLast edited`;
  expect(await agreed(noteAt(name))).toMatchObject({ content, attributes: [] });
});

test("settling changes the overlap, and not an equal line above it", async () => {
  const { laptop, conflictOn, keepDeletion } = await withOverlap();
  expect((await conflictOn(laptop)).overlaps).toMatchObject([
    { first: "", second: "- [x] water\n", linesBefore: "## Mon\n- [x] water\n## Tue\n", inNote: true },
  ]);
  expect((await keepDeletion()).content).toBe("## Mon\n- [x] water\n## Tue");
});

test.each([
  [
    "lines were added around it",
    "## Sun\n- [x] water\n## Mon\n- [x] water\n## Tue\n- [x] water\n## Wed\n- [x] water",
    "## Sun\n- [x] water\n## Mon\n- [x] water\n## Tue\n## Wed\n- [x] water",
  ],
  ["the equal line was deleted", "## Mon\n## Tuesday\n- [x] water", "## Mon\n## Tuesday"],
  ["the days changed places", ...Array(2).fill("## Tue\n- [x] water\n## Mon\n- [x] water")],
  ["it was put under another day", ...Array(2).fill("## Mon\n- [x] water\n## Tue\n## Wed\n- [x] water")],
  [
    "a line was added just above it",
    "## Mon\n- [x] water\n## Tue\nweed\n- [x] water",
    "## Mon\n- [x] water\n## Tue\nweed",
  ],
  ["it was deleted by hand", "## Mon\n- [x] water\n## Tue", "## Mon\n- [x] water\n## Tue"],
  ["it was edited", "## Mon\n- [x] water\n## Tue\n- [x] water all", "## Mon\n- [x] water\n## Tue\n- [x] water all"],
])("settling is right after %s", async (_, edited, settled) => {
  const { laptop, name, conflictOn, keepDeletion } = await withOverlap();
  await laptop.patch(name, { content: edited });
  expect((await conflictOn(laptop)).overlaps[0].inNote).toBe(edited !== settled);
  expect((await keepDeletion()).content).toBe(settled);
});

test("a conflict names the device of each edit, on every replica", async () => {
  const { server, laptop, phone, conflictOn } = await withOverlap();
  const [laptopName, phoneName] = (await server.get("sync/devices")).devices.map(({ name }) => name);
  for (const client of [server, laptop, phone]) {
    expect(await conflictOn(client)).toMatchObject({
      first: { device: laptopName, isFromHere: client === laptop },
      second: { device: phoneName, isFromHere: client === phone },
    });
  }
});

test("a flag whose originals are not all there has no overlaps, and settling it changes no text", async () => {
  const { laptop, name, conflictOn, keepDeletion } = await withOverlap();
  const { content, attributes } = await laptop.get(name);
  await laptop.patch(attributes[0].name, { value: attributes[0].value.replace(/\S+ @/, "gone @") });
  expect((await conflictOn(laptop)).overlaps).toEqual([]);
  expect(await keepDeletion()).toMatchObject({ content, attributes: [] });
});

test("a passage that an earlier release doubled as a whole is settled as one", async () => {
  const { laptop, name } = await pairWith({ content: "top\nA\nmiddle\nz\na\nmiddle\nZ\nend" });
  const originals = {
    base: "top\na\nmiddle\nz\nend",
    first: "top\nA\nmiddle\nz\nend",
    second: "top\na\nmiddle\nZ\nend",
  };
  await laptop.post(`${name}/conflicts`, originals);
  const [conflict] = (await laptop.get(`${name}/conflicts`)).conflicts;
  expect((await laptop.post(`${conflict.name}:settle`, { choices: ["SECOND"] })).content).toBe(originals.second);
});

test("a copy of a flagged note has no flag, since it lacks the originals", async () => {
  const { laptop, name } = await withOverlap();
  expect((await laptop.post(`${name}:duplicate`, {})).attributes).toEqual([]);
});

test("two devices that settle for different sides lose neither, and are asked again", async () => {
  const { laptop, phone, name, agreed } = await pairWith({ content: "top\nat one\nend" });
  await laptop.patch(name, { content: "top\nat two\nend" });
  await phone.patch(name, { content: "top\nat six\nend" });
  const [conflict] = await agreed(async (client) =>
    (await client.get(`${name}/conflicts`)).conflicts.map(({ name }) => name),
  );
  await laptop.post(`${conflict}:settle`, { choices: ["FIRST"] });
  await phone.post(`${conflict}:settle`, { choices: ["SECOND"] });
  expect(await agreed(textAt(name))).toBe("top\nat two\nat six\nend");
  expect((await laptop.get(`${name}/conflicts`)).conflicts).toMatchObject([{ overlaps: [{ inNote: true }] }]);
});

test("two devices that settle for the same side are not asked again, and a later edit stands", async () => {
  const { laptop, phone, name, agreed } = await pairWith({ content: "top\nat one\nmiddle\nold\nend" });
  await laptop.patch(name, { content: "top\nat two\nmiddle\nold\nend" });
  await phone.patch(name, { content: "top\nat six\nmiddle\nold\nend" });
  const [conflict] = await agreed(async (client) =>
    (await client.get(`${name}/conflicts`)).conflicts.map(({ name }) => name),
  );
  for (const device of [laptop, phone]) await device.post(`${conflict}:settle`, { choices: ["FIRST"] });
  await laptop.patch(name, { content: "top\nat two\nmiddle\nthe end" });
  expect(await agreed(textAt(name))).toBe("top\nat two\nmiddle\nthe end");
  expect((await laptop.get(`${name}/conflicts`)).conflicts).toEqual([]);
});
