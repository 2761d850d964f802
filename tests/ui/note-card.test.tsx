import { fireEvent, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { notesByName, useNoteList } from "../../src/api/note-lists.ts";
import { NoteCard } from "../../src/notes/card/NoteCard.tsx";
import { renderWithCore } from "./support/backend.ts";

function Cards() {
  const list = useNoteList({ q: "", state: "NORMAL", orderBy: "pinned" });
  return [...notesByName(list.data).values()].map((note) => <NoteCard key={note.name} note={note} />);
}

const headings = () => screen.queryAllByRole("heading").map(({ textContent }) => textContent);

test("a title that the text opens with is shown once", async () => {
  const core = renderWithCore(<Cards />);
  const { name } = await core.post("memos", { title: "Plan", content: "# Plan\n\nMeet" });
  await screen.findByText("Meet");
  expect(headings()).toEqual(["Plan"]);
  await core.patch(name, { title: "Monday" });
  await expect.poll(headings).toEqual(["Monday", "Plan"]);
});

test("a picture that does not load says so", async () => {
  const core = renderWithCore(<Cards />);
  await core.create("![map.png](/file/attachments/gone/map.png)");
  const picture = await screen.findByAltText("map.png");
  fireEvent.error(picture);
  expect(picture.dataset.label).toMatch(/^map\.png cannot be shown/);
  expect(picture.className).toContain("missing");
  fireEvent.load(picture);
  expect(picture.className).not.toContain("missing");
});

test("a card shows a picture whose bytes are in its text, and the words after it", async () => {
  const core = renderWithCore(<Cards />);
  const address = `data:image/png;base64,${"AAAA".repeat(5000)}`;
  await core.create(`![plan](${address})\n\nThe garden`);
  expect((await screen.findByAltText("plan")).getAttribute("src")).toBe(address);
  expect(screen.getByRole("article").textContent).toMatch(/The garden\s*$/);
});
