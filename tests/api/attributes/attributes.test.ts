import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { forAll } from "../support/property.ts";
import { coreWithTree, outline } from "../support/tree.ts";

test("attributes are made, listed, changed and deleted, and leave the note's etag alone", async () => {
  const tree = await coreWithTree({ A: [], B: [] });
  const { etag } = await tree.note("A");
  const label = await tree.label("A", "Due date", "2026-03-04");
  expect(await tree.relate("A", "author", "B")).toMatchObject({ value: tree.names.B, target: { label: "B" } });
  expect(await tree.patch(label.name, { value: 5 })).toMatchObject({ key: "Due date", value: "5", inheritable: false });
  await tree.post(`${tree.names.A}/attributes:set`, { key: "due-date", values: ["6", "7"] });
  expect(await tree.values("A")).toEqual(["Due date=6", "author=B", "due-date=7"]);
  await tree.remove(label.name);
  expect((await tree.get(`${tree.names.A}/attributes`)).attributes).toHaveLength(2);
  expect((await tree.get("attributeKeys")).keys.map(({ key }) => key)).toEqual(["author", "due-date"]);
  expect((await tree.note("A")).etag).toBe(etag);
});

test.each([
  [{ key: " " }, "key"],
  [{ key: "a\nb" }, "one line"],
  [{ type: "TAG", key: "a" }, "type"],
  [{ key: "a", value: "x".repeat(10_001) }, "value"],
  [{ type: "RELATION", key: "a", value: "memos/none" }, "needs a note"],
])("a bad attribute is refused with its cause: %#", async (body, cause) => {
  const tree = await coreWithTree({ A: [] });
  const { status, json } = await tree.send("POST", `${tree.names.A}/attributes`, body);
  expect([status, json.message]).toEqual([400, expect.stringContaining(cause)]);
});

describe("inheritance", () => {
  test("reaches down the tree, where the nearest value wins, and follows a move", async () => {
    const tree = await coreWithTree({ A: "root", B: "A", C: "B", D: "root" });
    await tree.label("A", "team", "red", true);
    await tree.label("A", "private");
    await tree.label("B", "team", "blue");
    expect([await tree.values("B"), await tree.values("C")]).toEqual([["team=blue"], ["team=red"]]);
    expect((await tree.note("C")).attributes[0].inherited).toBe(true);
    expect(await tree.find("#team=red")).toEqual(["A", "C"]);
    await tree.patch((await tree.note("B")).placements[0].name, { parent: tree.names.D });
    expect([await tree.values("C"), await tree.find("#team=red")]).toEqual([[], ["A"]]);
  });

  test("gives a search the notes that show the label, in any tree with any templates", async () => {
    const index = fc.nat(7);
    const pairs = (maxLength) => fc.array(fc.tuple(index, index), { maxLength, size: "max" });
    const labels = fc.array(fc.tuple(index, fc.constantFrom("x", "y"), fc.boolean()), { minLength: 1, maxLength: 4 });
    await forAll([pairs(14), pairs(4), labels, fc.option(index)], async (placements, templates, labels, trashed) => {
      const tree = await coreWithTree();
      for (let note = 0; note < 8; note++) await tree.add(`n${note}`, "text");
      // Before there are children to copy.
      for (const [note, template] of templates) await tree.relate(`n${note}`, "template", `n${template}`);
      for (const [note, parent] of placements) {
        await tree.send("POST", `${tree.names[`n${note}`]}/placements`, { parent: tree.names[`n${parent}`] });
      }
      for (const [note, value, inheritable] of labels) await tree.label(`n${note}`, "k", value, inheritable);
      if (trashed !== null) await tree.remove(tree.names[`n${trashed}`]);
      const { memos } = await tree.get("memos");
      const showing = memos.filter(({ attributes }) =>
        attributes.some(({ key, value }) => key === "k" && value === "x"),
      );
      expect(await tree.find("#k=x")).toEqual(showing.map(({ title }) => title).sort());
    });
  });

  test("of readOnly guards the text and the title, and nothing else", async () => {
    const tree = await coreWithTree({ A: "root", B: "A" });
    await tree.patch(tree.names.B, { content: "- [ ] task" });
    await tree.label("A", "readOnly", "", true);
    for (const [method, path, body] of [
      ["PATCH", "", { content: "new" }],
      ["PATCH", "", { title: "new" }],
      ["POST", ":setTask", { index: 0, checked: true }],
    ]) {
      expect((await tree.send(method, tree.names.B + path, body)).json.message).toContain("read-only");
    }
    expect((await tree.patch(tree.names.B, { pinned: true })).content).toBe("- [ ] task");
    await tree.label("B", "readOnly", "false");
    expect((await tree.patch(tree.names.B, { content: "new" })).content).toBe("new");
  });
});

describe("a template", () => {
  async function withTemplate() {
    const tree = await coreWithTree({ Book: "root", Quotes: "Book", Shelf: "root" });
    await tree.patch(tree.names.Book, { content: "## Review" });
    await tree.label("Book", "template");
    await tree.label("Book", "status", "unread");
    return tree;
  }

  test("gives a new note its text, attributes and children", async () => {
    const tree = await withTemplate();
    const note = await tree.post(`memos?template=${tree.names.Book}`, { title: "Dune" });
    expect([note.content, await outline(tree, note.name)]).toEqual(["## Review", ["Quotes"]]);
    expect([await tree.find("#status=unread"), await tree.find("#template")]).toEqual([["Book", "Dune"], ["Book"]]);
  });

  test("is applied by a parent's childTemplate, and never replaces text", async () => {
    const tree = await withTemplate();
    await tree.relate("Shelf", "childTemplate", "Book");
    const note = await tree.post(`memos?fileUnder=${tree.names.Shelf}`, { content: "Mine" });
    expect(note).toMatchObject({
      content: "Mine",
      hasChildren: true,
      attributes: [{ key: "template" }, { key: "status" }],
    });
  });

  test("can have its own note filed under it", async () => {
    const tree = await withTemplate();
    await tree.post(`memos?template=${tree.names.Book}&fileUnder=${tree.names.Book}`, { title: "Dune" });
    expect(await outline(tree, tree.names.Book)).toEqual(["Quotes", "Dune", " Quotes"]);
  });
});

describe("search", async () => {
  const tree = await coreWithTree({
    Top: "root",
    "Sub tree": "Top",
    a: "Sub tree",
    b: "Top",
    c: [],
    "Frank Herbert": [],
  });
  await tree.add("tagged", "#rating and ~5 km, #x=1 in:nowhere");
  for (const [title, ...values] of [
    ["a", "9", "2026-3-4", "In Progress"],
    ["b", "10", "2026-03-04T18:00", "done"],
    ["c", "n/a", "2025/12/31", ""],
  ]) {
    for (const [index, key] of ["rating", "Due date", "status"].entries()) await tree.label(title, key, values[index]);
  }
  await tree.relate("a", "author", "Frank Herbert");
  await tree.post(`${tree.names.b}/attributes`, { type: "RELATION", key: "author", value: "[[Nobody]]" });

  test.each([
    ["#rating", "a b c tagged"],
    ["#rating=9.0", "a"],
    ["#rating>9", "b"],
    ["#RATING<=10", "a b"],
    ["#rating!=9", "b c"],
    ["#status -#rating=9", "b c"],
    ["#due-date=2026-03-04", "a b"],
    ["#due-date>2026-03-04", ""],
    ["#due-date<2026-1-5", "c"],
    ["#due-date>2025", "a b"],
    ['#status="in progress" OR #status=DONE', "a b"],
    ["progress", "a"],
    ["~author", "a b"],
    ['~author="frank herbert"', "a"],
    [`~author=${tree.names["Frank Herbert"]}`, "a"],
    ["~author=nobody", "b"],
    ["in:top #rating", "a b"],
    ['in:"Sub tree"', "a"],
    [`in:${tree.names.Top.slice(6)} -in:"sub tree"`, "Sub tree b"],
    ["~5 #x=1 in:nowhere", "tagged"],
  ])("%s finds %j", async (q, titles) => expect((await tree.find(q)).join(" ")).toBe(titles));
});
