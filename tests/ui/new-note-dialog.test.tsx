import { screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { NewNoteDialog } from "../../src/features/tree/tree-dialogs.tsx";
import { openDialog } from "../../src/ui/dialogs.ts";
import { openApp, submit } from "./support/app.tsx";

async function create(Title) {
  await openApp();
  openDialog(<NewNoteDialog parent="root" />);
  await submit("New note", { Title });
}

test("a new note with a title opens in its editor", async () => {
  await create("Plans");
  expect((await screen.findByRole("textbox", { name: "Edit note" })).value).toBe("");
});

test("a new note without one opens at its title", async () => {
  await create("");
  await expect.poll(() => document.activeElement.getAttribute("aria-label")).toBe("Title");
});
