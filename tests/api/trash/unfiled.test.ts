import { expect, test } from "vitest";
import { coreWithTree, outline } from "../support/tree.ts";

const undoRestore = (tree, title) => tree.post("memos:batch", { action: "REDELETE", names: [tree.names[title]] });

/** The clone's one place is under a note in the trash. */
async function withUnfiledClone() {
  const tree = await coreWithTree({ A: "root", B: "root", Clone: ["A", "B"] });
  await tree.remove(tree.names.A);
  await tree.remove((await tree.note("Clone")).placements[0].name);
  expect(await outline(tree)).toEqual(["B"]);
  return tree;
}

test("a note that was taken out of the tree stays out when its deletion is undone", async () => {
  const tree = await withUnfiledClone();
  await tree.remove(tree.names.Clone);
  await tree.post(`${tree.names.Clone}:undelete`);
  expect(await outline(tree)).toEqual(["B"]);
});

test("it also stays out when its parent's restoring is undone", async () => {
  const tree = await withUnfiledClone();
  await tree.post(`${tree.names.A}:undelete`);
  await undoRestore(tree, "A");
  expect(await outline(tree)).toEqual(["B"]);
});

test("a child at the top keeps its position when its parent's restoring is undone", async () => {
  const tree = await coreWithTree({ A: "root", Child: "A", Z: [] });
  await tree.remove(tree.names.A);
  await tree.post(`${tree.names.Child}:undelete`);
  await tree.file("Z", "root");
  await tree.post(`${tree.names.A}:undelete`);
  await undoRestore(tree, "A");
  expect(await outline(tree)).toEqual(["Child", "Z"]);
});

test("a clone whose other parent is outside the tree goes to the top while its parent is in the trash", async () => {
  const tree = await coreWithTree({ Outside: "root", B: "root", Clone: "Outside" });
  await tree.remove(tree.names.Clone);
  await tree.remove((await tree.note("Outside")).placements[0].name);
  await tree.post(`${tree.names.Clone}:undelete`);
  const atTop = (await tree.note("Clone")).placements.find(({ parent }) => parent !== tree.names.Outside);
  await tree.patch(atTop.name, { parent: tree.names.B });
  const before = await outline(tree);

  await tree.remove(tree.names.B);
  expect(await outline(tree)).toEqual(["Clone"]);
  await tree.post(`${tree.names.B}:undelete`);
  expect(await outline(tree)).toEqual(before);
  await undoRestore(tree, "B");
  expect(await outline(tree)).toEqual(["Clone"]);
});
