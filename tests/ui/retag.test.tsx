import { fireEvent, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { navigate, route } from "../../src/ui/router.ts";
import { choose, inDialog, openApp, press, submit } from "./support/app.tsx";

const searched = () => route.value.params.get("q");

async function renameWork() {
  await choose("Rename or merge", screen, "Actions for #work");
  await submit("Rename #work", { "New name": "job" });
  await screen.findByText("Tag renamed in 1 note");
}

test("the open search follows a tag's rename, and follows back", async () => {
  await openApp(async (core) => {
    await core.create("call Ann #work/calls");
    return `?q=${encodeURIComponent("Ann #work/calls")}`;
  });
  await renameWork();
  expect(searched()).toBe("Ann #job/calls");
  await press("Undo");
  await expect.poll(searched).toBe("Ann #work/calls");
});

test("a page of the new tag that was opened since follows an undo", async () => {
  await openApp(async (core) => void (await core.create("call Ann #work")));
  await renameWork();
  navigate("#/?q=%23job");
  await press("Undo");
  await expect.poll(searched).toBe("#work");
});

test("removing a tag shows what will change first", async () => {
  const core = await openApp(async (core) => void (await core.create("call #home")));
  await choose("Remove from all notes", screen, "Actions for #home");
  const dialog = await inDialog("Remove #home");
  const cells = () => dialog.queryAllByRole("cell").map((cell) => cell.textContent);
  await expect.poll(cells).toEqual(["call #home", "call home"]);
  fireEvent.click(dialog.getByRole("checkbox"));
  await expect.poll(cells).toEqual(["call #home", "call"]);
  fireEvent.click(dialog.getByRole("checkbox"));
  expect(await core.contents("memos")).toEqual(["call #home"]);
  await submit("Remove #home");
  await expect.poll(() => core.contents("memos")).toEqual(["call home"]);
});
