import { screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { newNote } from "../../src/notes/drafts/new-note.ts";
import { navigate } from "../../src/ui/router.ts";
import { choose, openApp, press, submit, type } from "./support/app.tsx";

const composer = () => screen.findByRole("textbox", { name: "New note" });

async function draftWithFile() {
  const core = await openApp();
  const file = await core.upload("plan.pdf");
  type(await composer(), "See the plan");
  newNote.amend({ attachments: [file] });
  return { core, file };
}

test("a file that a draft holds is not deleted from Files", async () => {
  const { core, file } = await draftWithFile();
  navigate("#/files");
  await choose("Delete", screen, "Actions for plan.pdf");
  await screen.findByText("“plan.pdf” is in a note that you have not saved yet. Remove it there first.");
  expect(await core.status("GET", file.name)).toBe(200);
});

test("a file that a draft holds outlasts emptying the trash", async () => {
  const { core, file } = await draftWithFile();
  await core.remove(file.name);
  await core.remove((await core.upload("junk.pdf")).name);
  navigate("#/trash");
  await press("Empty trash");
  await submit("Erase everything in the trash?");
  await screen.findByText("The trash is empty");
  expect((await core.get("attachments")).attachments).toMatchObject([{ filename: "plan.pdf" }]);
});

test("Save names a draft's file that was erased elsewhere, and keeps the text", async () => {
  const { core, file } = await draftWithFile();
  await core.remove(`${file.name}?erase=true`);
  await press("Save");
  await screen.findByText(/The file “plan.pdf” has been erased/);
  expect((await composer()).value).toBe("See the plan");
  await press("Remove plan.pdf");
  await press("Save");
  await expect.poll(() => core.contents("memos")).toEqual(["See the plan"]);
});

test("Files does not delete a file that a note shows, and names the note", async () => {
  await openApp(async (core) => {
    const { name } = await core.upload("plan.pdf");
    await core.create({ title: "House", content: `[plan](/file/${name}/plan.pdf)` });
    return "files";
  });
  await choose("Delete", screen, "Actions for plan.pdf");
  await screen.findByText("The note “House” shows “plan.pdf”. Remove it from that note first.");
});
