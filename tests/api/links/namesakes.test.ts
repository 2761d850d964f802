import { expect, test } from "vitest";
import { byTitle, importFolder } from "../support/transfer.ts";
import { coreWithTree } from "../support/tree.ts";

test("of two renamed namesakes, a restored link follows the one that had the name first", async () => {
  const tree = await coreWithTree({ Plan: [], Draft: [] });
  await tree.add("A", "See [[Plan]]");
  tree.pass(600);
  await tree.patch(tree.names.A, { content: "Nothing" });
  for (const [note, title] of [
    ["Draft", "Plan"],
    ["Draft", "Other"],
    ["Plan", "Roadmap"],
  ]) {
    tree.pass(600);
    await tree.patch(tree.names[note], { title });
  }
  const [version] = (await tree.get(`${tree.names.A}/revisions`)).revisions;
  expect((await tree.post(`${version.name}:restore`)).content).toBe("See [[Roadmap]]");
});

test("a label that keeps a name does not save an imported note from Undo", async () => {
  const tree = await coreWithTree();
  const report = await importFolder(tree, { "Plan.md": "imported", "Index.md": "[[Plan]]" });
  const imported = (await byTitle(tree)).Plan;
  await tree.add("Plan", "mine");
  expect((await tree.get(imported.name)).attributes).toMatchObject([{ key: "keepsName" }]);
  await tree.post(`${report.name}:undo`);
  expect(await tree.contents("memos")).toEqual(["mine"]);
});
