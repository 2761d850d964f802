import { screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { notesByName, useNoteList } from "../../src/api/note-lists.ts";
import { MAX_PAGE_BYTES } from "../../worker/contract/limits.ts";
import { renderWithCore } from "./support/backend.ts";

function List() {
  const list = useNoteList({ q: "", state: "NORMAL", orderBy: "pinned" });
  return <button type="button">{[...notesByName(list.data).values()].map((note) => note.title).join()}</button>;
}

const shown = () => screen.getByRole("button").textContent;

test("a list takes in notes that change together, though no two of them fit on a page", async () => {
  const core = renderWithCore(<List />);
  const content = "word ".repeat((0.6 * MAX_PAGE_BYTES) / 5);
  const names = [];
  for (const title of ["a", "b", "c"]) {
    names.push((await core.create({ title, content, type: "CODE", state: "ARCHIVED" })).name);
  }
  await core.create({ title: "d" });
  await expect.poll(shown).toBe("d");
  await core.post("memos:batch", { names, action: "UNARCHIVE" });
  await expect.poll(shown).toBe("d,c,b,a");
});
