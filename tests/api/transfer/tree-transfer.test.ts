import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { startCore } from "../support/core.ts";
import { forAll, textOf } from "../support/property.ts";
import {
  byTitle,
  everything,
  exportZip,
  filesOf,
  importFile,
  importFolder,
  notePaths,
  textAt,
} from "../support/transfer.ts";
import { coreWithTree, outline } from "../support/tree.ts";

const SHAPE = { Books: "root", Fiction: "Books", Best: "root", Dune: ["Fiction", "Best"], "Why? Because": "Best" };
const valuesOf = ({ attributes }) =>
  attributes.map(({ key, value, target }) => `${key}=${target ? `>${target.label}` : value}`);

async function undo(core, { name }) {
  await core.post(`${name}:undo`);
  await core.finishChores();
}

describe("an export", () => {
  test("has the tree as folders, attributes as front matter, and links that find their files", async () => {
    const tree = await coreWithTree(SHAPE);
    await tree.patch(tree.names.Dune, { content: "[[Why? Because#So]] [[Best]]" });
    for (const [key, value] of [
      ["rating", "9"],
      ["alias", "Arrakis"],
      ["to do", "a: b"],
      ["to do", "c"],
      ["read", ""],
    ])
      await tree.label("Dune", key, value);
    await tree.relate("Dune", "list", "Best");
    const files = filesOf(await exportZip(tree));
    expect(notePaths(files)).toEqual([
      "Best.md",
      "Best/Why Because.md",
      "Books.md",
      "Books/Fiction.md",
      "Books/Fiction/Dune.md",
    ]);
    const [, yaml, body] = textAt(files, "Books/Fiction/Dune.md").split("---\n");
    expect(parse(yaml)).toMatchObject({
      rating: 9,
      aliases: ["Arrakis"],
      "to do": ["a: b", "c"],
      read: null,
      list: "[[Best]]",
    });
    expect(body).toBe("[[Why Because#So|Why? Because › So]] [[Best]]");
  });

  test("gives back any tree and any attributes, also when its files were saved again", async () => {
    const text = textOf(
      ["a", "title", "tags", " ", ":", "#", "[[", "]]", "n1", '"', "-", "1", "é", "null", "aliases"],
      { maxLength: 4 },
    );
    const index = fc.nat(4);
    const attribute = fc.tuple(
      index,
      text.filter((key) => key.trim()),
      fc.oneof(text, index),
      fc.boolean(),
    );
    const inputs = [fc.array(fc.tuple(index, fc.option(index), text)), fc.array(attribute), fc.option(index)];
    await forAll(
      inputs,
      async (placements, attributes, trashed) => {
        const tree = await coreWithTree({ n0: [], n1: [], n2: [], n3: [], n4: [] });
        const name = (note) => tree.names[`n${note}`] ?? "root";
        await tree.patch(name(1), { type: "MERMAID", content: "graph TD\n```\n" });
        await tree.patch(name(2), { content: `[[${name(3)}]]` });
        for (const [note, parent, prefix] of placements)
          await tree.send("POST", `${name(note)}/placements`, { parent: name(parent), prefix });
        for (const [note, key, value, inheritable] of attributes) {
          const kind = typeof value === "number" ? { type: "RELATION", value: name(value) } : { value };
          await tree.post(`${name(note)}/attributes`, { key, inheritable, ...kind });
        }
        if (trashed !== null) await tree.remove(name(trashed));
        const files = filesOf(await exportZip(tree));
        const resaved = Object.fromEntries(
          notePaths(files).map((path) => [path, textAt(files, path).replaceAll("\n", "\r\n")]),
        );
        const copies = [startCore(), startCore()];
        await importFolder(copies[0], files);
        await importFolder(copies[1], { ...files, ...resaved });
        for (const core of [tree, ...copies]) if (trashed !== null) await core.post(`${name(trashed)}:undelete`);
        for (const copy of copies)
          expect([await everything(copy), await outline(copy)]).toEqual([await everything(tree), await outline(tree)]);
      },
      30,
    );
  });

  test("of a subtree starts at its top, and leaves out places beyond it", async () => {
    const tree = await coreWithTree(SHAPE);
    const zip = await exportZip(tree, `subtree=${tree.names.Fiction}`);
    expect(notePaths(filesOf(zip))).toEqual(["Fiction.md", "Fiction/Dune.md"]);
    const [other, before] = [startCore(), await outline(tree)];
    for (const core of [other, tree]) await importFile(core, zip);
    expect([await outline(other), await outline(tree)]).toEqual([["Fiction", " Dune"], before]);
  });

  test("whose properties are edited, or that gains a file, changes the notes here, until Undo", async () => {
    const tree = await coreWithTree(SHAPE);
    for (const key of ["rating", "gone", "kept"]) await tree.label("Dune", key, "1");
    const [files, before, path] = [filesOf(await exportZip(tree)), await everything(tree), "Books/Fiction/Dune.md"];
    const edited = textAt(files, path).replace("rating: 1\ngone: 1", "rating: 2");
    const report = await importFolder(tree, { ...files, [path]: edited, "Books/Fiction/Emma.md": "New" });
    expect(report).toMatchObject({ notes: 1, updated: 1, folders: 0 });
    expect([await tree.values("Dune"), await tree.children("Fiction")]).toEqual([
      ["kept=1", "rating=2"],
      ["Dune", "Emma"],
    ]);
    await undo(tree, report);
    expect((await tree.values("Dune")).sort()).toEqual(["gone=1", "kept=1", "rating=1"]);
    expect((await everything(tree)).notes).toHaveLength(before.notes.length);
  });
});

describe("a vault", () => {
  const VAULT = {
    "V/Films/Part 10.md": "",
    "V/Films/Part 2.md":
      '---\ndirector:\n  - "[[Ridley]]"\n  - "[[Nobody]]"\ngenre: [[Noir]]\ncover: "[[c.png]]"\nyear: 1982\nseen:\n---\n[[a/Noir]] [[b/Noir]]',
    "V/Films.md": "All films",
    "V/People/Ridley Scott.md": "---\naliases: [Ridley, RS]\n---\n",
    "V/a/Noir.md": "a",
    "V/b/Noir.md": "b",
    "V/c.png": "c",
  };

  test("becomes the tree, with attributes, aliases and links", async () => {
    const core = startCore();
    expect(await importFolder(core, VAULT)).toMatchObject({ notes: 6, folders: 4, attachments: 1 });
    expect((await outline(core)).join()).toBe("V, a,  Noir, b,  Noir, Films,  Part 2,  Part 10, People,  Ridley Scott");
    const film = (await byTitle(core))["Part 2"];
    expect(valuesOf(film)).toEqual([
      "director=>Ridley Scott",
      "director=[[Nobody]]",
      "genre=>Noir",
      "cover=[[c.png]]",
      "year=1982",
      "seen=",
    ]);
    expect([film.frontMatter, film.attachments.length, film.relations.length]).toEqual([undefined, 1, 3]);
    expect(await importFolder(core, VAULT)).toMatchObject({ notes: 0, folders: 0, updated: 0 });
  });

  test("whose properties changed updates them, but not those that were set here", async () => {
    const core = startCore();
    await importFolder(core, { "V/a.md": "---\nx: 1\ny: 1\n---\n" });
    const { a } = await byTitle(core);
    await core.patch(a.attributes[1].name, { value: "mine" });
    await importFolder(core, { "V/a.md": "---\nx: 2\n---\n" }, new Date("2025-12-01"));
    expect(valuesOf(await core.get(a.name))).toEqual(["y=mine", "x=2"]);
  });

  test("is undone, but for the notes that have been built on", async () => {
    const core = startCore();
    const report = await importFolder(core, VAULT);
    const notes = await byTitle(core);
    await core.post(`${notes["Part 10"].name}/attributes`, { key: "rating", value: "3" });
    await core.post(`memos?fileUnder=${notes["Ridley Scott"].name}`, { title: "Mine" });
    await undo(core, report);
    expect(Object.keys(await byTitle(core)).sort()).toEqual(["Mine", "Part 10", "Ridley Scott"]);
  });
});
