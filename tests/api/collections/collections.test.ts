import { expect, test } from "vitest";
import { coreWithTree } from "../support/tree.ts";

const tree = await coreWithTree({
  Shelf: "root",
  "b 10": "Shelf",
  "B 9": "Shelf",
  a: "Shelf",
  none: "Shelf",
  Book: [],
  Out: [],
});
for (const [title, rating, status] of [
  ["b 10", "10", "Done"],
  ["B 9", "9", "done"],
  ["Book", "2", "Unread"],
  ["Out", "1", "Lost"],
]) {
  await tree.label(title, "rating", rating);
  await tree.label(title, "status", status);
}
await tree.relate("a", "template", "Book");

test("children sort by title or by a label, with the empty ones last", async () => {
  expect(await tree.children("Shelf", "sortBy=title")).toEqual(["a", "B 9", "b 10", "none"]);
  expect(await tree.children("Shelf", "sortBy=%23rating&descending=true")).toEqual(["b 10", "B 9", "a", "none"]);
  expect((await tree.send("GET", "collection?sortBy=size")).status).toBe(400);
});

test("every child is in one of a label's groups, or in none", async () => {
  const { groups } = await tree.get(`collection:groups?parent=${tree.names.Shelf}&groupBy=status`);
  expect(groups.map((group) => group.toLowerCase())).toEqual(["done", "unread"]);
  const members = await Promise.all(
    [...groups, ""].map((group) => tree.children("Shelf", `groupBy=status&group=${group}`)),
  );
  expect(members).toEqual([["b 10", "B 9"], ["a"], ["none"]]);
});

test("a search is a collection too, and a brief one has no text", async () => {
  expect(await tree.titles("collection?q=%23rating<9&sortBy=title&pageSize=2")).toEqual(["a", "Book", "Out"]);
  await tree.patch(tree.names.Out, { content: "Long text" });
  expect((await tree.get("collection?q=long&brief=true")).memos).toMatchObject([{ content: "", snippet: "Long text" }]);
});
