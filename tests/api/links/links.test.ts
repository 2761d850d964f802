import { describe, expect, test } from "vitest";
import { coreWithTree } from "../support/tree.ts";

const pairs = (tree, relations) =>
  relations.map(({ memo, relatedMemo }) => `${tree.titleOf(memo.name)}>${tree.titleOf(relatedMemo.name)}`);
const linksOf = async (tree, title) => pairs(tree, (await tree.note(title)).relations);

describe("a link", () => {
  test.each([
    "[[Café_au_lait]]",
    "[[cafe_au_lait|*the* drink]]",
    "[[Café_au_lait#Milk]] ![[Café_au_lait]]",
    "| a |\n|---|\n| [[Café_au_lait\\|drink]] |",
    "[drink](../Caf%C3%A9_au_lait.md#milk)",
    "$x$ [[ Café_au_lait.md ]]",
  ])("is a reference in both directions: %j", async (content) => {
    const tree = await coreWithTree();
    await tree.add("A", content);
    await tree.add("Café_au_lait", "Milky");
    expect([await linksOf(tree, "A"), await linksOf(tree, "Café_au_lait")]).toEqual([
      ["A>Café_au_lait"],
      ["A>Café_au_lait"],
    ]);
  });

  test.each(["`[[B]]`", "```\n[[B]]\n```", "\\[[B]]", "[[B]](https://example.org)", "[[A]] [[#B]]"])(
    "is not %j",
    async (content) => {
      const tree = await coreWithTree({ B: [] });
      await tree.add("A", content);
      expect(await linksOf(tree, "A")).toEqual([]);
    },
  );

  test("goes to a title before an alias or a heading, by id to any note, and never to the trash", async () => {
    const tree = await coreWithTree({ Other: [] });
    const headed = (await tree.create("# Plan")).name;
    const resolve = async (...targets) => (await tree.post("links:resolve", { targets })).names;
    expect(await resolve("plan", headed, "none")).toEqual([headed, headed, ""]);
    await tree.label("Other", "alias", "Plan");
    await tree.add("Plan");
    expect(await resolve("plan")).toEqual([tree.names.Plan]);
    await tree.remove(tree.names.Plan);
    expect(await resolve("plan")).toEqual([tree.names.Other]);
  });
});

describe("a rename", () => {
  test("rewrites the links, but no code, and leaves the old title free", async () => {
    const tree = await coreWithTree({ Old: [] });
    await tree.add("A", "[[old]] `[[Old]]` ![[Old#Part|text]] [[Older]]\r\n");
    const { updateTime } = await tree.note("A");
    tree.pass(600);
    await tree.patch(tree.names.Old, { title: "C# notes" });
    await tree.create({ title: "Old" });
    expect(await tree.note("A")).toMatchObject({
      content: "[[C notes]] `[[Old]]` ![[C notes#Part|text]] [[Older]]\r\n",
      updateTime,
    });
    expect([await linksOf(tree, "A"), await tree.values("Old")]).toEqual([["A>Old"], []]);
  });

  test.each([
    ["the new title is taken", { title: "Taken" }],
    ["there is no new title", { title: "" }],
    ["the link is read-only", { title: "New" }, (tree) => tree.label("A", "readOnly")],
  ])("keeps the old name as an alias if %s", async (_, change, prepare) => {
    const tree = await coreWithTree({ Taken: [], Old: [] });
    await tree.add("A", "[[Old]]");
    await prepare?.(tree);
    await tree.patch(tree.names.Old, change);
    expect([await linksOf(tree, "A"), await tree.values("Old")]).toEqual([["A>Old"], ["alias=Old"]]);
  });

  test("of a heading, key by key, leaves one alias", async () => {
    const tree = await coreWithTree();
    await tree.add("B", "# Old", { title: "" });
    await tree.add("A", "[[Old]]");
    for (const content of ["# Ol", "#", "# N", "# New"]) await tree.patch(tree.names.B, { content });
    expect([await linksOf(tree, "A"), await tree.values("B")]).toEqual([["A>B"], ["alias=Old"]]);
  });
});

test("Memos' routes set references beside the links in the text", async () => {
  const tree = await coreWithTree({ B: [], C: [] });
  const to = (title, type = "REFERENCE") => ({ relatedMemo: { name: tree.names[title] }, type });
  await tree.add("A", "See [[B]]", { relations: [to("C")] });
  const path = `${tree.names.A}/relations`;
  const { relations } = await tree.get(path);
  expect([pairs(tree, relations), relations[0].memo.snippet]).toEqual([["A>C", "A>B"], "See B"]);
  expect((await tree.get("memos")).memos[0].relations[0].memo.snippet).toBe("");
  tree.pass(60);
  expect(await tree.patch(path, { relations: [...relations, to("A"), to("B", "COMMENT")] })).toEqual({});
  expect((await tree.note("A")).updateTime).toBe("2026-03-04T05:07:07Z");
  await tree.patch(tree.names.A, { content: "" });
  expect(await linksOf(tree, "A")).toEqual(["A>C"]);
  await tree.patch(`${tree.names.A}?updateMask=relations`, {});
  expect(await linksOf(tree, "C")).toEqual([]);
});

test("backlinks have their passage or their key, and page through each note once", async () => {
  const tree = await coreWithTree({ Hub: [], Related: [] });
  await tree.label("Hub", "alias", "Centre");
  await tree.relate("Related", "part of", "Hub");
  for (let index = 0; index < 4; index++)
    await tree.add(`n${index}`, `First.\n\nAbout **the** [[Hub|hub]], or [[Centre]].`);
  await tree.remove(tree.names.n1);
  const first = await tree.get(`${tree.names.Hub}/backlinks?pageSize=3`);
  const second = await tree.get(`${tree.names.Hub}/backlinks?pageSize=3&pageToken=${first.nextPageToken}`);
  expect(first.backlinks.map(({ label }) => label)).toEqual(["n3", "n2", "n0"]);
  expect(first.backlinks[0].context).toBe("About the hub, or Centre.");
  expect(second).toMatchObject({ backlinks: [{ label: "Related", key: "part of" }], nextPageToken: "" });
});

test("suggestions put names first, and say how to link to each note", async () => {
  const tree = await coreWithTree({ "Trip to Rome": [], "Rome [2024]": [], Paris: [] });
  const jot = await tree.create("We ate in Rome");
  const { notes } = await tree.get("links:suggest?q=rome");
  expect(notes.map(({ target }) => target)).toEqual(["Rome 2024", jot.name, "Trip to Rome"]);
  await tree.post(`memos?fileUnder=${tree.names["Trip to Rome"]}`, { title: "Paris" });
  const twins = (await tree.get("links:suggest?q=paris")).notes;
  expect(twins.map(({ parentLabel }) => parentLabel).sort()).toEqual(["Trip to Rome", undefined]);
});

test("similar notes share rare words, and the map has links and the tree", async () => {
  const tree = await coreWithTree({ Top: "root" });
  for (let index = 0; index < 12; index++) await tree.add(`other ${index}`, "something about nothing");
  await tree.add("Bread", "something about sourdough starter and hydration [[Oven]]");
  await tree.add("Loaf", "feeding the sourdough starter");
  await tree.add("Oven", "[[Loaf]]");
  await tree.file("Bread", "Top");
  expect((await tree.get(`${tree.names.Bread}/similar`)).notes[0].label).toBe("Loaf");
  const { edges } = await tree.get(`${tree.names.Bread}/neighbours`);
  expect(edges.map(({ from, to, kind }) => [tree.titleOf(from), kind, tree.titleOf(to)].join(" "))).toEqual([
    "Bread LINK Oven",
    "Top CHILD Bread",
    "Oven LINK Loaf",
  ]);
});

test("notes from before links were known get theirs in the background", async () => {
  const tree = await coreWithTree({ B: [] });
  await tree.add("A", "[[B]]");
  tree.sql.script(
    "DELETE FROM note_links; DELETE FROM note_names; UPDATE meta SET value = '3' WHERE key = 'derivedVersion'",
  );
  await tree.finishChores();
  expect(await linksOf(tree, "B")).toEqual(["A>B"]);
});
