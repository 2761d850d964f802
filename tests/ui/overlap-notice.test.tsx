import { screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { EditSession } from "../../src/notes/drafts/edit-session.ts";
import { toasts } from "../../src/ui/toasts.ts";
import { box, drawing, drawingNote, text } from "../api/drawings/scenes.ts";
import { openApp } from "./support/app.tsx";

const labelled = (words) => drawing([box("a"), text("b", words)]);

test.each([
  ["a note", {}, (words) => words, []],
  [
    "a drawing, whose screen hides the card,",
    drawingNote([]),
    labelled,
    [expect.stringContaining("changed elsewhere")],
  ],
])("an overlap in %s is told once", async (_, fields, contentOf, messages) => {
  const core = await openApp();
  const note = await core.create({ ...fields, content: contentOf("Monday") });
  const session = EditSession.open(note);
  await core.patch(note.name, { content: contentOf("Tuesday") });
  session.type(contentOf("Friday"));
  await session.close();
  await screen.findByRole("button", { name: "Compare" });
  expect(toasts.value.map(({ message }) => message)).toEqual(messages);
});
