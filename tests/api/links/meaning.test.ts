import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { exportZip, importFile, importFolder } from "../support/transfer.ts";
import { coreWithTree } from "../support/tree.ts";

/** The names of the notes that a note's links lead to. */
async function targetsOf(client, name) {
  const { relations } = await client.get(name);
  return relations.filter(({ memo }) => memo.name === name).map(({ relatedMemo }) => relatedMemo.name);
}

async function linkedSummary(summary = {}) {
  const tree = await coreWithTree({ Draft: [] });
  await tree.add("Summary", "", summary);
  await tree.add("A", "See [[Summary]]");
  return {
    ...tree,
    async expectKept(content = "See [[Summary]]") {
      expect((await tree.note("A")).content).toBe(content);
      expect(await targetsOf(tree, tree.names.A)).toEqual([tree.names.Summary]);
    },
  };
}

test("a link stays with its note while an older one takes the title and gives it up", async () => {
  const tree = await linkedSummary();
  for (const title of ["Summary", "Other"]) {
    await tree.patch(tree.names.Draft, { title });
    await tree.expectKept();
  }
  expect([await tree.values("Draft"), await tree.values("Summary")]).toEqual([[], []]);
});

test.each([
  ["a folder", { type: "FOLDER" }],
  ["a heading", { title: "", content: "# Summary" }],
])("a new, copied or imported note does not take the links to %s", async (_, summary) => {
  for (const add of [
    (tree) => tree.create({ title: "summary" }),
    (tree) => tree.post(`${tree.names.Summary}:duplicate`, {}),
    (tree) => importFolder(tree, { "Summary.md": "Imported" }),
  ]) {
    const tree = await linkedSummary(summary);
    await add(tree);
    await tree.expectKept();
  }
});

test("an import's own links go by rank where no link was here before", async () => {
  const tree = await coreWithTree();
  await tree.add("Plan", "", { type: "FOLDER" });
  await importFolder(tree, { "a/A.md": "[[Plan]]", "z/Plan.md": "Imported" });
  const [name] = (await tree.post("links:resolve", { targets: ["Plan"] })).names;
  expect((await tree.get(name)).content).toBe("Imported");
});

test("links follow their note's rename, and not its namesake's", async () => {
  const tree = await linkedSummary();
  await tree.patch(tree.names.Draft, { title: "Summary" });
  await tree.patch(tree.names.Summary, { title: "Outcome" });
  await tree.expectKept("See [[Outcome]]");
  expect(await tree.values("Summary")).toEqual([]);
});

test("a link that cannot be rewritten does not fall to a namesake", async () => {
  const tree = await linkedSummary();
  await tree.create({ title: "Summary" });
  await tree.label("A", "readOnly");
  await tree.patch(tree.names.Summary, { title: "Outcome" });
  await tree.expectKept();
});

test("a note gets its links back from the trash, whatever took its title meanwhile", async () => {
  const tree = await linkedSummary();
  await tree.remove(tree.names.Summary);
  for (const title of ["Summary", "Other"]) await tree.patch(tree.names.Draft, { title });
  await tree.post(`${tree.names.Summary}:undelete`);
  await tree.expectKept();
});

test("a link is not rewritten to a title that a note in the trash would take back", async () => {
  const tree = await linkedSummary();
  await tree.remove(tree.names.Draft);
  await tree.patch(tree.names.Summary, { title: "Draft" });
  await tree.post(`${tree.names.Draft}:undelete`);
  await tree.expectKept();
});

test("a link leads to the same note after an export and an import", async () => {
  const tree = await linkedSummary();
  await tree.patch(tree.names.Draft, { title: "Summary" });
  const other = startCore();
  await importFile(other, await exportZip(tree));
  expect(await targetsOf(other, tree.names.A)).toEqual([tree.names.Summary]);
});

test("a view that names a note follows its rename, and stays with it when another takes the title", async () => {
  const tree = await coreWithTree({ Draft: "root", Recipes: "root", Soup: "Recipes" });
  await tree.post("users/owner/views", { title: "Food", filter: 'search("in:Recipes")' });
  for (const [note, title] of [
    ["Draft", "Recipes"],
    ["Recipes", "Cooking"],
    ["Draft", "Cooking"],
  ]) {
    await tree.patch(tree.names[note], { title });
    const [{ filter }] = (await tree.get("users/owner/views")).memoViews;
    expect(await tree.titles(`memos?filter=${encodeURIComponent(filter)}`)).toEqual(["Soup"]);
  }
});

test("a restored version's links follow the renames since, also where the old title is taken", async () => {
  const tree = await linkedSummary();
  tree.pass(600);
  await tree.patch(tree.names.A, { content: "See [[Summary]] soon" });
  const [version] = (await tree.get(`${tree.names.A}/revisions`)).revisions;
  for (const title of ["Outcome", "Result"]) await tree.patch(tree.names.Summary, { title });
  await tree.patch(tree.names.Draft, { title: "Summary" });
  await tree.post(`${version.name}:restore`);
  await tree.expectKept("See [[Result]]");
});

test("a restored link follows the rename of a note that is in the trash", async () => {
  const tree = await linkedSummary();
  await tree.patch(tree.names.A, { content: "Nothing" });
  await tree.patch(tree.names.Summary, { title: "Outcome" });
  await tree.remove(tree.names.Summary);
  await tree.post(`${(await tree.get(`${tree.names.A}/revisions`)).revisions[0].name}:restore`);
  await tree.post(`${tree.names.Summary}:undelete`);
  await tree.expectKept("See [[Outcome]]");
});

test("a restored link follows a rename that came while the note did not have it", async () => {
  const tree = await linkedSummary();
  await tree.patch(tree.names.A, { content: "Nothing" });
  await tree.patch(tree.names.Summary, { title: "Outcome" });
  await tree.post(`${(await tree.get(`${tree.names.A}/revisions`)).revisions[0].name}:restore`);
  await tree.expectKept("See [[Outcome]]");
});

test.each([
  ["a new note", (tree) => tree.create({ title: "Summary" })],
  ["a renamed note", (tree) => tree.patch(tree.names.Draft, { title: "Summary" })],
])("a restored link is not taken over by %s that got the old title meanwhile", async (_, takeTitle) => {
  const tree = await linkedSummary();
  await tree.patch(tree.names.A, { content: "Nothing" });
  tree.pass(60);
  await tree.patch(tree.names.Summary, { title: "Outcome" });
  await takeTitle(tree);
  await tree.post(`${(await tree.get(`${tree.names.A}/revisions`)).revisions[0].name}:restore`);
  await tree.expectKept("See [[Outcome]]");
});

test.each(["übung", "Übung.md"])("a restored link that spells its note %s follows the rename", async (target) => {
  const core = startCore();
  const exercise = await core.create({ title: "Übung" });
  const note = await core.create(`See [[${target}]]`);
  await core.patch(note.name, { content: "Nothing" });
  await core.patch(exercise.name, { title: "Practice" });
  await core.post(`${(await core.get(`${note.name}/revisions`)).revisions[0].name}:restore`);
  expect(await targetsOf(core, note.name)).toEqual([exercise.name]);
});
