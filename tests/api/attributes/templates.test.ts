import { expect, test } from "vitest";
import { DAY } from "../support/core.ts";
import { coreWithTree } from "../support/tree.ts";

test("a second template for days or children replaces the first", async () => {
  const tree = await coreWithTree({ Folder: "root" });
  const first = await tree.add("First", "first text");
  const second = await tree.add("Second", "second text");
  const journal = await tree.post("journal/all");
  const choose = (values) =>
    tree.post(`${journal.name}/attributes:set`, { type: "RELATION", key: "dayTemplate", values });
  await choose([first]);
  await choose([first, second]);
  expect((await tree.post("journal/2026-03-04")).content).toBe("second text");

  await tree.relate("Folder", "childTemplate", "First");
  await tree.relate("Folder", "childTemplate", "Second");
  expect(await tree.values("Folder")).toEqual(["childTemplate=Second"]);
});

test("the notes of a read-only template, and the copies of its parts, can be edited", async () => {
  const tree = await coreWithTree({ Template: "root", Part: "Template" });
  await tree.label("Template", "readOnly");
  await tree.label("Part", "readOnly");
  const note = await tree.post(`memos?fileUnder=root&template=${tree.names.Template}`, { title: "Made" });
  const [part] = (await tree.get(`${note.name}/children`)).memos;
  const edit = (name) => tree.status("PATCH", name, { content: "edited" });
  expect([await edit(note.name), await edit(part.name), await edit(tree.names.Template)]).toEqual([200, 200, 400]);
  expect(await tree.find("#readOnly")).toEqual(["Part", "Template"]);
});

test("the templates that an erasure would take from live notes are named", async () => {
  const tree = await coreWithTree({ Templates: "root", Book: "Templates", Base: [], Unused: [], A: [], B: [], C: [] });
  await tree.relate("Book", "template", "Base");
  await tree.relate("A", "template", "Book");
  await tree.relate("B", "template", "Book");
  await tree.relate("C", "template", "Unused");
  for (const title of ["Templates", "Base", "Unused", "C"]) await tree.remove(tree.names[title]);
  async function named(query) {
    const { templates } = await tree.get(`trash/templates?${query}`);
    return templates.map(({ template, noteCount }) => `${template.label} ${noteCount}`).sort();
  }
  expect(await named("")).toEqual(["Base 2", "Book 2"]);
  expect(await named(`memo=${tree.names.Templates}`)).toEqual(["Book 2"]);
  expect(await named(`memo=${tree.names.Unused}`)).toEqual([]);
});

test("a template in use does not expire from the trash, until no note needs it", async () => {
  const tree = await coreWithTree({ Base: [], Book: [], Dune: [] });
  await tree.label("Base", "field:Status", "text");
  await tree.relate("Book", "template", "Base");
  await tree.relate("Dune", "template", "Book");
  await tree.remove(tree.names.Base);
  await tree.remove(tree.names.Book);
  async function passDays(count) {
    for (let day = 0; day < count; day++) {
      tree.pass(DAY);
      await tree.finishChores();
    }
  }
  await passDays(35);
  expect(await tree.values("Dune")).toContain("field:Status=text");
  await tree.remove(`${tree.names.Dune}?erase=true`);
  await passDays(35);
  expect(await tree.titles("memos?state=DELETED")).toEqual([]);
});

test("under a childTemplate, a note has the type that was chosen", async () => {
  const tree = await coreWithTree({ Books: "root" });
  await tree.add("Book", "## Notes");
  await tree.label("Book", "Status", "Open");
  await tree.relate("Books", "childTemplate", "Book");
  const make = (fields) => tree.post(`memos?fileUnder=${tree.names.Books}`, fields);
  const attributes = expect.arrayContaining([expect.objectContaining({ key: "Status", value: "Open" })]);
  expect(await make({ type: "DRAWING" })).toMatchObject({ type: "DRAWING", content: "", attributes });
  expect(await make({ type: "FOLDER" })).toMatchObject({ type: "FOLDER", content: "" });
  expect(await make({ type: "MARKDOWN" })).toMatchObject({ type: "MARKDOWN", content: "## Notes" });
  expect(await make({})).toMatchObject({ type: "MARKDOWN", content: "## Notes" });
});
