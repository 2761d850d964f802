import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DAY } from "../support/core.ts";
import { forAll } from "../support/property.ts";
import { coreWithTree, outline } from "../support/tree.ts";

const SHAPE = { A: "root", B: "A", C: "B", D: "root", Clone: ["B", "D"], Below: "Clone" };

describe("placements", () => {
  test("file a note under several parents, each with its own order and prefix", async () => {
    const tree = await coreWithTree({ A: "root", B: "root", One: "A", Two: ["A", "B"], Loose: [] });
    await tree.file("One", "B", { prefix: "Draft" });
    expect([await tree.children("A"), await tree.children("B")]).toEqual([
      ["One", "Two"],
      ["Two", "One"],
    ]);
    expect((await tree.get(`${tree.names.One}/placements`)).placements).toMatchObject([
      { parent: tree.names.A, prefix: "" },
      { parent: tree.names.B, prefix: "Draft" },
    ]);
    expect(await tree.children("root")).toEqual(["A", "B"]);
    expect(await tree.titles("memos?")).toHaveLength(5);
  });

  test("move, keep their name, and go back to a position", async () => {
    const tree = await coreWithTree({ A: "root", B: "root", C: "root", D: "A" });
    const [old] = (await tree.note("B")).placements;
    await tree.patch(old.name, { parent: tree.names.A, before: tree.names.D });
    expect(await outline(tree)).toEqual(["A", " B", " D", "C"]);
    await tree.patch(old.name, { after: tree.names.D });
    expect(await tree.children("A")).toEqual(["D", "B"]);
    expect((await tree.get(`${tree.names.B}/paths`)).paths[0].ancestors).toEqual([{ name: tree.names.A, label: "A" }]);
    await tree.patch(old.name, { parent: old.parent, position: old.position });
    expect(await outline(tree)).toEqual(["A", " D", "B", "C"]);
  });

  test("refuse a cycle, a repeat and what is not there", async () => {
    const tree = await coreWithTree(SHAPE);
    const { A, B, Below, D } = tree.names;
    const status = async (note, body) => (await tree.send("POST", `${note}/placements`, body)).status;
    expect([await status(A, { parent: A }), await status(A, { parent: Below })]).toEqual([400, 400]);
    expect([await status(B, { parent: A }), await status(B, { parent: "memos/none" })]).toEqual([409, 404]);
    for (const body of [{}, { parent: D, after: A }, { parent: D, position: "a00" }])
      expect(await status(B, body)).toBe(400);
    const { json } = await tree.send("PATCH", (await tree.note("D")).placements[0].name, { parent: Below });
    expect(json).toMatchObject({ code: 3, message: expect.stringContaining("cycle") });
  });

  test("keep the order of a list under any run of moves", async () => {
    const titles = ["a", "b", "c", "d", "e"];
    const title = fc.constantFrom(...titles);
    await forAll(
      [fc.array(fc.tuple(title, fc.constantFrom("before", "after"), title), { maxLength: 25 })],
      async (moves) => {
        const tree = await coreWithTree(Object.fromEntries(titles.map((name) => [name, "root"])));
        let order = titles;
        for (const [moved, side, other] of moves.filter(([moved, , other]) => moved !== other)) {
          await tree.patch((await tree.note(moved)).placements[0].name, { [side]: tree.names[other] });
          order = order.filter((name) => name !== moved);
          order.splice(order.indexOf(other) + Number(side === "after"), 0, moved);
        }
        expect(await tree.children("root")).toEqual(order);
      },
      12,
    );
  });
});

test("children sort by title as people count, and the reply undoes it", async () => {
  const tree = await coreWithTree({ "Part 10": "root", élan: "root", "Part 2": "root", Zoo: "root" });
  const undo = await tree.post("memos/root/children:sort", { by: "TITLE" });
  expect(await tree.children("root")).toEqual(["élan", "Part 2", "Part 10", "Zoo"]);
  await tree.post("memos/root/children:sort", undo);
  expect(await tree.children("root")).toEqual(["Part 10", "élan", "Part 2", "Zoo"]);
});

describe("deleting", () => {
  test("a placement leaves the note and its other places", async () => {
    const tree = await coreWithTree(SHAPE);
    await tree.remove((await tree.note("Clone")).placements[0].name);
    expect(await outline(tree)).toEqual(["A", " B", "  C", "D", " Clone", "  Below"]);
  });

  test("a subtree takes what is filed only there, and comes back as one", async () => {
    const tree = await coreWithTree({ ...SHAPE, Earlier: "B" });
    await tree.remove(tree.names.Earlier);
    const before = await outline(tree);
    await tree.remove(tree.names.A);
    expect((await tree.titles("memos?state=DELETED")).sort()).toEqual(["A", "B", "C", "Earlier"]);
    const { memos: tops } = await tree.get("memos?state=DELETED&topsOnly=true");
    expect(tops.map(({ title, trashedBelow }) => `${title} ${trashedBelow}`).sort()).toEqual(["A 2", "Earlier 0"]);
    expect(await outline(tree)).toEqual(["D", " Clone", "  Below"]);
    expect((await tree.note("Clone")).placements).toHaveLength(1);
    await tree.post(`${tree.names.A}:undelete`);
    expect(await outline(tree)).toEqual(before);
  });

  test("a note that is filed twice within the subtree takes it too", async () => {
    const tree = await coreWithTree({ A: "root", B: "A", Twice: ["A", "B"] });
    await tree.post("memos:batch", { action: "DELETE", names: [tree.names.A] });
    expect(await tree.titles("memos?")).toEqual([]);
    await tree.post(`${tree.names.B}:undelete`);
    expect(await tree.titles("memos?")).toEqual(["Twice", "B"]);
  });

  test.each([
    ["on request", (tree) => tree.remove(`${tree.names.A}?erase=true`)],
    ["with the trash", (tree) => tree.remove("trash")],
    ["in time", (tree) => tree.liveThrough(31 * DAY)],
  ])("for good, %s, leaves no trace but tombstones", async (_, erase) => {
    const tree = await coreWithTree(SHAPE);
    await tree.label("B", "mood", "good");
    await tree.remove(tree.names.A);
    await erase(tree);
    expect(await tree.titles("memos?state=DELETED")).toEqual([]);
    expect(await outline(tree)).toEqual(["D", " Clone", "  Below"]);
    const erased = tree.sql.all("SELECT entity, count(*) AS count FROM changes WHERE erased GROUP BY 1");
    expect(erased.map(Object.values)).toEqual([
      ["attribute", 1],
      ["note", 3],
      ["placement", 4],
    ]);
  });
});

test("a duplicate has copies of its children, clones, files and relations, beside the original", async () => {
  const tree = await coreWithTree({ A: "root", Last: "root", B: "A", Twice: ["A", "B"] });
  const file = await tree.upload("plan.png");
  await tree.patch(tree.names.B, { attachments: [file], content: `![](/file/${file.name}/plan.png)` });
  await tree.relate("B", "next", "Twice");
  const copy = await tree.post(`${tree.names.A}:duplicate`, { title: "Copy" });
  expect(await outline(tree)).toEqual(["A", " B", "  Twice", " Twice", "Copy", " B", "  Twice", " Twice", "Last"]);
  const [b, twice] = (await tree.get(`${copy.name}/children`)).memos;
  expect([twice.name === tree.names.Twice, twice.placements.length, b.attributes[0].value]).toEqual([
    false,
    2,
    twice.name,
  ]);
  await tree.remove(`${tree.names.A}?erase=true`);
  await tree.finishChores();
  expect(await (await tree.fetch(/\((.*)\)/.exec(b.content)[1])).text()).toBe("plan.png");
});

test("a folder stays out of the timeline until it has text, and code has no tags or links", async () => {
  const tree = await coreWithTree();
  await tree.add("Recipes", "", { type: "FOLDER" });
  await tree.add("Build", "#include [[Recipes]]", { type: "CODE", language: "c++" });
  expect([await tree.titles("memos?"), await tree.find("recipes")]).toEqual([["Build"], ["Build", "Recipes"]]);
  expect(await tree.note("Build")).toMatchObject({ type: "CODE", language: "c++", tags: [], relations: [] });
  expect((await tree.patch(tree.names.Recipes, { content: "Mine" })).type).toBe("MARKDOWN");
  expect(await tree.patch(tree.names.Build, { type: "MARKDOWN" })).toMatchObject({
    tags: ["include"],
    relations: [{}],
  });
  expect((await tree.send("PATCH", tree.names.Build, { type: "MOVIE" })).status).toBe(400);
});
