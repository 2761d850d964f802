import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeContent } from "../../../worker/contract/drawing/merge.ts";
import { readScene, substanceOf, wordsOf } from "../../../worker/contract/drawing/scene.ts";
import { forAll } from "../support/property.ts";
import { arrow, box, byId, drawing, elementsOf, text } from "./scenes.ts";

const merge = (base, mine, theirs) => mergeContent(base && drawing(base), drawing(mine), drawing(theirs));
const merged = (...sides) => byId(merge(...sides).text);

test("each property comes from the side that changed it, or from the later edit", () => {
  const mine = [box("a", { x: 5, strokeColor: "red", opacity: 10, updated: 2 })];
  const theirs = [box("a", { y: 7, width: 50, strokeColor: "blue", updated: 1 })];
  for (const sides of [mine, theirs].map((first) => [first, first === mine ? theirs : mine]))
    expect(merged([box("a")], ...sides).a).toMatchObject({ x: 5, y: 0, width: 50, strokeColor: "red", opacity: 10 });
});

test("words are merged, and both stay where they overlap", () => {
  const base = [text("t", "red green blue")];
  expect(merged(base, [text("t", "RED green blue")], [text("t", "red green BLUE")]).t).toMatchObject({
    text: "RED green BLUE",
    originalText: "RED green BLUE",
  });
  const both = merge(base, [text("t", "pink")], [text("t", "teal")]);
  expect(both.overlaps).toEqual([{ mine: "pink\n", theirs: "teal\n", at: 0, element: "t" }]);
  expect(byId(both.text).t).toMatchObject({ text: "teal\npink", height: 50 });
});

test("an edit beats a deletion, and brings back a shape with its label", () => {
  const [shape, label] = [
    box("a", { boundElements: [{ id: "t", type: "text" }] }),
    text("t", "hi", { containerId: "a" }),
  ];
  const base = [shape, label, box("b")];
  const untouched = box("b", { version: 9, index: "a5" });
  expect(Object.keys(merged(base, [], [shape, text("t", "hi you", { containerId: "a" }), untouched]))).toEqual([
    "a",
    "t",
  ]);
  const tombstones = base.map((element) => ({ ...element, isDeleted: true }));
  expect(Object.keys(merged(base, [{ ...shape, opacity: 5 }, label, untouched], tombstones))).toEqual(["a", "t"]);
});

test("a new label and a new arrow follow the shape that the other side moved, or let go of one that it deleted", () => {
  const base = [box("a"), box("b", { x: 400 })];
  const mine = [...base, text("t", "four", { containerId: "b", textAlign: "center" }), arrow("r", "a", "b")];
  expect(merged(base, mine, [box("b", { x: 400, y: 300 })])).toMatchObject({
    b: { boundElements: [{ id: "t" }, { id: "r" }] },
    t: { x: 478, y: 337.5 },
    r: { startBinding: null, endBinding: { elementId: "b" }, points: { 1: [200, 300] } },
  });
});

test("images of both sides stay, as does one that an edit brings back", () => {
  const image = (id, more) => box(id, { type: "image", fileId: id, ...more });
  const withImages = (...images) =>
    drawing(images, { files: Object.fromEntries(images.map(({ id }) => [id, { id }])) });
  const [base, mine] = [
    withImages(image("old"), image("gone")),
    withImages(image("old", { x: 1 }), image("gone"), image("m")),
  ];
  const { files } = JSON.parse(mergeContent(base, mine, withImages(image("t"))).text);
  expect(Object.keys(files).sort()).toEqual(["m", "old", "t"]);
});

test.each([undefined, "", "not JSON"])("with the base %j, everything of both stays", (base) => {
  const { text: content } = mergeContent(
    base,
    drawing([box("a"), text("t", "one")]),
    drawing([box("b"), text("t", "two")]),
  );
  expect(Object.keys(byId(content))).toEqual(["b", "t", "a"]);
  expect(wordsOf(content)).toBe("two\none");
});

test("elements that share an id, or have none, are all kept", () => {
  const mine = [text("t", "one"), text("t", "two"), text(undefined, "three")];
  expect(wordsOf(merge([], mine, [box("b")]).text)).toBe("one\ntwo\nthree");
});

test.each(['{"type":"excalidraw","elements":[', '{"type":"excalidraw","elements":[1]}', "A letter"])(
  "a drawing is never spliced with %j",
  (other) => {
    const [base, drawn] = [drawing([]), drawing([box("a")])];
    expect(mergeContent(base, drawn, other)).toMatchObject({ text: drawn, only: "mine", overlapped: true });
    expect(mergeContent(base, other, drawn)).toMatchObject({ text: drawn, only: "theirs", overlapped: true });
  },
);

test("moving an element leaves a drawing's substance as it is, and erasing one does not", () => {
  const [before, moved] = [0, 50].map((x) => substanceOf(drawing([box("a", { x }), text("t", "words")])));
  expect([moved, substanceOf(drawing([box("a")])), substanceOf("plain")]).toEqual([before, "a ", "plain"]);
});

const edits = fc.array(
  fc.tuple(fc.constantFrom("box", "label", "arrow", "move", "write", "delete", "raise"), fc.nat(20), fc.nat(20)),
);

/** Edits as a careless client makes them: it keeps no list of what is bound to a shape. */
function edited(start, steps, side) {
  let elements = start;
  for (const [at, [kind, one, other]] of steps.entries()) {
    const id = `${side}${at}`;
    const pick = (type, index) => elements.filter((it) => it.type === type).at(index % 3)?.id;
    const target = elements[one % elements.length];
    const change = (more) => elements.map((it) => (it === target ? { ...it, ...more, updated: other } : it));
    const index = `a${other % 10}`;
    if (kind === "box") elements = [...elements, box(id, { x: one, index })];
    if (kind === "label") elements = [...elements, text(id, `<${id}>`, { containerId: pick("rectangle", one), index })];
    if (kind === "arrow")
      elements = [...elements, arrow(id, pick("rectangle", one), pick("rectangle", other), { index })];
    if (kind === "move") elements = change({ x: other * 10, y: at });
    if (kind === "raise") elements = change({ index });
    if (kind === "write" && target?.text)
      elements = change({ text: `${target.text} <${id}>`, originalText: `${target.text} <${id}>` });
    if (kind === "delete") elements = elements.filter((it) => it !== target && it.containerId !== target?.id);
  }
  return elements;
}

test("any two edits give a sound drawing with every new element and word, whichever side merges", () =>
  forAll(
    [edits, edits, edits, fc.boolean()],
    (start, own, other, hasBase) => {
      const base = edited([], start, "base");
      const mine = [...edited(base, own, "mine"), box("m", { index: "b" })];
      const theirs = [...edited(base, other, "theirs"), box("t", { index: "b" })];
      const content = merge(hasBase ? base : undefined, mine, theirs).text;
      const all = byId(content);
      expect(readScene(content).elements.map(({ id }) => id)).toEqual(elementsOf(content).map(({ id }) => id));
      expect(Object.keys(merged(hasBase ? base : undefined, theirs, mine))).toEqual(Object.keys(all));
      for (const { id, text: words = "" } of [...mine, ...theirs]) {
        if (!id.startsWith("base") || !hasBase) expect(all).toHaveProperty(id);
        for (const word of words.match(/<(mine|theirs)\d+>/g) ?? []) expect(all[id].originalText).toContain(word);
      }
      const targetsOf = (it) => [it.containerId, it.startBinding?.elementId, it.endBinding?.elementId].filter(Boolean);
      for (const element of Object.values(all)) {
        const bound = element.boundElements ?? [];
        for (const id of targetsOf(element))
          expect(all[id].boundElements).toContainEqual({ id: element.id, type: element.type });
        for (const { id } of bound) expect(targetsOf(all[id])).toContain(element.id);
        expect(bound.filter(({ type }) => type === "text").length).toBeLessThan(2);
      }
    },
    500,
  ));
