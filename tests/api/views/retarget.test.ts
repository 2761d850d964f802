import { expect, test } from "vitest";
import { idOf } from "../../../worker/contract/ids.ts";
import { isNamedInSearches } from "../../../worker/core/features/views/named-notes.ts";
import { retargetSearches } from "../../../worker/core/features/views/retarget.ts";
import { findNote } from "../../../worker/core/model/notes/rows.ts";
import { findUser } from "../../../worker/core/model/users/users.ts";
import { startCore } from "../support/core.ts";

async function retargeted(filter, title) {
  const core = startCore();
  const { name } = await core.create({ title: "Recipes" });
  const view = await core.post("users/owner/views", { title: "View", filter });
  const owner = findUser(core.sql, "owner");
  const wasNamed = isNamedInSearches(core.sql, owner.id, "recipes");
  const note = findNote(core.sql, owner, idOf(name));
  core.app.services.store.write((transaction) => retargetSearches(transaction, note, "recipes", title));
  const after = (await core.get(view.name)).filter;
  expect(wasNamed).toBe(after !== filter);
  return after.replaceAll(name, "ID");
}

test.each([
  ['search("soup  -In:recipes")', "Dishes", 'search("soup  -In:Dishes")'],
  [`pinned && search('~from!="Récipes" OR x')`, "Good food", 'pinned && search("~from!=\\"Good food\\" OR x")'],
  ['search("in:\\u0052ecipes\\tsoup")', "Dishes", 'search("in:Dishes\\tsoup")'],
  ["search(r'''in:Recipes \\n''')", "Dishes", 'search("in:Dishes \\\\n")'],
  ['search("in:Recipes")', 'The "best"', 'search("in:ID")'],
  ['search("in:Recipes")', undefined, 'search("in:ID")'],
])("%s names the note by the title %j", async (before, title, after) => {
  expect(await retargeted(before, title)).toBe(after);
});

test.each([
  'search("Recipes #from=Recipes in:Recipes2")',
  `content.contains("search('in:Recipes')")`,
  'pinned // search("in:Recipes")',
])("%s names no note, and stays", async (filter) => {
  expect(await retargeted(filter, "Dishes")).toBe(filter);
});
