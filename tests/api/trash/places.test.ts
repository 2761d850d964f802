import { describe, expect, test } from "vitest";
import { DAY, startCore } from "../support/core.ts";
import { createWorld, syncAll } from "../support/sync.ts";
import { everything, exportZip, importFile } from "../support/transfer.ts";
import { coreWithTree, outline } from "../support/tree.ts";

async function treeWith(shape) {
  const tree = await coreWithTree(shape);
  return {
    ...tree,
    trash: (title) => tree.remove(tree.names[title]),
    erase: (title) => tree.remove(`${tree.names[title]}?erase=true`),
    restore: (title) => tree.post(`${tree.names[title]}:undelete`),
    undoRestore: (title) => tree.post("memos:batch", { action: "REDELETE", names: [tree.names[title]] }),
    trashed: async () => (await tree.titles("memos?state=DELETED")).sort(),
    cards: async () => (await tree.titles("memos?state=DELETED&topsOnly=true")).sort(),
  };
}

const CLONED = { A: "root", B: "root", Clone: ["A", "B"], Below: "Clone" };
const BRANCH = { A: "root", First: "A", Child: "A", Below: "Child", Last: "A", Z: "root" };

describe("a clone whose parents are both deleted", () => {
  test.each(["A", "B"])("comes back with %s, and outlasts emptying the trash", async (parent) => {
    const tree = await treeWith(CLONED);
    await tree.trash("A");
    await tree.trash("B");
    await tree.restore(parent);
    await tree.remove("trash");
    expect(await outline(tree)).toEqual([parent, " Clone", "  Below"]);
  });

  test("goes back to the trash when the restoring of both is undone", async () => {
    const tree = await treeWith(CLONED);
    const names = [tree.names.A, tree.names.B];
    for (const action of ["DELETE", "UNDELETE", "REDELETE"]) await tree.post("memos:batch", { action, names });
    expect(await tree.trashed()).toEqual(["A", "B", "Below", "Clone"]);
  });

  test("is erased only with the last of them", async () => {
    const tree = await treeWith(CLONED);
    await tree.trash("A");
    await tree.trash("B");
    await tree.erase("B");
    expect([await tree.cards(), await tree.trashed()]).toEqual([["A"], ["A", "Below", "Clone"]]);
    await tree.erase("A");
    expect(await tree.trashed()).toEqual([]);
  });

  test("stays in the trash if it was deleted by itself", async () => {
    const tree = await treeWith(CLONED);
    for (const title of ["Clone", "A", "B"]) await tree.trash(title);
    await tree.restore("A");
    expect(await tree.trashed()).toEqual(["B", "Below", "Clone"]);
  });
});

describe("one child of a deleted branch", () => {
  async function withChildRestored() {
    const tree = await treeWith(BRANCH);
    const before = await everything(tree);
    await tree.trash("A");
    await tree.restore("Child");
    return { tree, before };
  }

  test("is restored to the top of the tree, and stays there when the trash is emptied", async () => {
    const { tree } = await withChildRestored();
    expect(await outline(tree)).toEqual(["Z", "Child", " Below"]);
    await tree.remove("trash");
    expect(await outline(tree)).toEqual(["Z", "Child", " Below"]);
  });

  test("goes back to its place when its parent is restored", async () => {
    const { tree, before } = await withChildRestored();
    await tree.restore("A");
    expect(await everything(tree)).toEqual(before);
  });

  test("comes back with its parent after its own restoring was undone", async () => {
    const { tree, before } = await withChildRestored();
    await tree.undoRestore("Child");
    expect(await tree.titles("memos?state=DELETED&topsOnly=true")).toEqual(["A"]);
    await tree.restore("A");
    expect(await everything(tree)).toEqual(before);
  });

  test("is in the tree again when it is restored once more after an undo", async () => {
    const tree = await treeWith({ A: "root", Child: "A" });
    await tree.trash("A");
    await tree.restore("Child");
    await tree.undoRestore("Child");
    await tree.restore("Child");
    expect(await outline(tree)).toEqual(["Child"]);
  });

  test("stays at the top of the tree when its parent's restoring is undone", async () => {
    const { tree, before } = await withChildRestored();
    await tree.restore("A");
    await tree.undoRestore("A");
    expect(await outline(tree)).toEqual(["Z", "Child", " Below"]);
    expect(await tree.trashed()).toEqual(["A", "First", "Last"]);
    await tree.restore("A");
    expect(await everything(tree)).toEqual(before);
  });

  test("stays in the trash if it was then deleted by itself, and can still return to its place", async () => {
    const { tree, before } = await withChildRestored();
    await tree.trash("Child");
    await tree.restore("A");
    expect(await tree.trashed()).toEqual(["Below", "Child"]);
    await tree.restore("Child");
    expect(await everything(tree)).toEqual(before);
  });

  test("is as it was after deleting it and undoing that", async () => {
    const { tree } = await withChildRestored();
    const before = await everything(tree);
    await tree.trash("Child");
    await tree.restore("Child");
    expect(await everything(tree)).toEqual(before);
  });

  test("still counts as deleted by itself after its restoring was undone", async () => {
    const tree = await treeWith(BRANCH);
    await tree.trash("Child");
    await tree.trash("A");
    await tree.restore("Child");
    await tree.undoRestore("Child");
    await tree.restore("A");
    expect(await tree.trashed()).toEqual(["Below", "Child"]);
  });

  test("stays where it was moved meanwhile", async () => {
    const { tree } = await withChildRestored();
    await tree.patch((await tree.note("Child")).placements[0].name, { parent: tree.names.Z });
    await tree.restore("A");
    expect(await outline(tree)).toEqual(["A", " First", " Last", "Z", " Child", "  Below"]);
  });

  test("finds its place again after an export and an import", async () => {
    const { tree } = await withChildRestored();
    const other = startCore();
    await importFile(other, await exportZip(tree));
    expect(await outline(other)).toEqual(["Z", "Child", " Below"]);
    await other.post(`${tree.names.A}:undelete`);
    expect(await outline(other)).toEqual(["A", " First", " Child", "  Below", " Last", "Z"]);
  });

  test("is restored into the tree after its parent was erased", async () => {
    const tree = await treeWith(BRANCH);
    await tree.trash("First");
    await tree.erase("A");
    await tree.restore("First");
    expect(await outline(tree)).toEqual(["Z", "First"]);
  });
});

test.each(Object.keys({ ...BRANCH, ...CLONED }))("deleting %s and undoing that changes nothing", async (title) => {
  const tree = await treeWith({
    ...BRANCH,
    B: "root",
    Clone: ["A", "B"],
    Gone: "A",
    Lost: "root",
    Half: ["Lost", "A"],
  });
  await tree.trash("Gone");
  await tree.trash("Lost");
  const before = await everything(tree);
  await tree.trash(title);
  await tree.restore(title);
  expect(await everything(tree)).toEqual(before);
});

test.each([
  ["A", "Child"],
  ["Child", "A"],
])("deleting %s and %s at once and undoing that changes nothing", async (...titles) => {
  const tree = await treeWith(BRANCH);
  const before = await everything(tree);
  const { names } = await tree.post("memos:batch", {
    action: "DELETE",
    names: titles.map((title) => tree.names[title]),
  });
  expect(await outline(tree)).toEqual(["Z"]);
  await tree.post("memos:batch", { action: "UNDELETE", names });
  expect(await everything(tree)).toEqual(before);
});

test("what is filed under a note that an admin deletes stays in its author's tree", async () => {
  const core = startCore();
  const ann = core.user("ann");
  const shared = await ann.post("memos?fileUnder=root", { title: "Shared", visibility: "PROTECTED" });
  await ann.post(`memos?fileUnder=${shared.name}`, { title: "Private" });
  await core.remove(shared.name);
  await core.liveThrough(DAY);
  expect(await outline(ann)).toEqual(["Private"]);
  await ann.post(`${shared.name}:undelete`);
  expect(await outline(ann)).toEqual(["Shared", " Private"]);
});

describe("a clone whose other parent is outside the tree", () => {
  async function addClone(client) {
    const shared = await client.post("memos?fileUnder=root", { title: "Shared", visibility: "PROTECTED" });
    const unfiled = await client.create({ title: "Unfiled" });
    const clone = await client.post(`memos?fileUnder=${shared.name}`, { title: "Clone" });
    await client.post(`${clone.name}/placements`, { parent: unfiled.name });
    expect(await outline(client)).toEqual(["Shared", " Clone"]);
    return { shared, clone };
  }

  test("stays in the tree when an admin deletes its parent", async () => {
    const core = startCore();
    const ann = core.user("ann");
    const { shared } = await addClone(ann);
    await core.remove(shared.name);
    expect(await outline(ann)).toEqual(["Clone"]);
    await ann.post(`${shared.name}:undelete`);
    expect(await outline(ann)).toEqual(["Shared", " Clone"]);
  });

  test("is in the tree when it is restored without its parent", async () => {
    const core = startCore();
    const { shared, clone } = await addClone(core);
    await core.remove(clone.name);
    await core.remove(shared.name);
    await core.post(`${clone.name}:undelete`);
    expect(await outline(core)).toEqual(["Clone"]);
    await core.post(`${shared.name}:undelete`);
    expect(await outline(core)).toEqual(["Shared", " Clone"]);
  });
});

test("a clone whose parents are deleted on two devices comes to the top of the tree", async () => {
  const world = createWorld();
  const laptop = await world.linkedDevice();
  const phone = await world.linkedDevice();
  const a = await laptop.post("memos?fileUnder=root", { title: "A" });
  const b = await laptop.post("memos?fileUnder=root", { title: "B" });
  const clone = await laptop.post(`memos?fileUnder=${a.name}`, { title: "Clone" });
  await laptop.post(`${clone.name}/placements`, { parent: b.name });
  await syncAll(laptop, phone);
  await laptop.remove(a.name);
  await phone.remove(b.name);
  await syncAll(laptop, phone);
  await world.server.finishChores();
  await syncAll(laptop, phone);
  expect([await outline(laptop), await outline(phone)]).toEqual([["Clone"], ["Clone"]]);
  world.close();
});

test("undoing a folder's restoring leaves a note that was written in it since", async () => {
  const tree = await treeWith({ A: "root", Child: "A" });
  await tree.trash("A");
  await tree.restore("A");
  await tree.post(`memos?fileUnder=${tree.names.A}`, { title: "New" });
  await tree.undoRestore("A");
  expect([await outline(tree), await tree.trashed()]).toEqual([["New"], ["A", "Child"]]);
});

test("a note whose parent left the tree meanwhile is restored to the top", async () => {
  const tree = await treeWith({ A: "root", Child: "A" });
  await tree.trash("Child");
  await tree.remove((await tree.note("A")).placements[0].name);
  await tree.restore("Child");
  expect(await outline(tree)).toEqual(["Child"]);
});
