import { fireEvent, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { AttributeDialog } from "../../src/features/attributes/AttributeDialog.tsx";
import { renamedChoices } from "../../src/features/attributes/change-field.ts";
import { recoverFields } from "../../src/notes/drafts/field-drafts.ts";
import { openDialog } from "../../src/ui/dialogs.ts";
import { inDialog, openApp, press, submit, type } from "./support/app.tsx";

test.each([
  ["A B C", "A X C", "B>X"],
  ["A B C", "X Y C", "A>X B>Y"],
  ["A B C", "C B A", ""],
  ["A B", "A X B", ""],
  ["A B C", "B C X", ""],
  ["A B C", "A X Y C", ""],
])("from the choices %j to %j, these are renamed: %j", (before, after, renames) => {
  const found = renamedChoices(before.split(" "), after.split(" "));
  expect(found.map(({ from, to }) => `${from}>${to}`).join(" ")).toBe(renames);
});

test("a field and one of its choices are renamed with their values, and that is undone", async () => {
  const core = await openApp();
  const books = await core.post("memos?fileUnder=root", { title: "Books" });
  const dune = await core.post(`memos?fileUnder=${books.name}`, { title: "Dune" });
  const field = await core.post(`${books.name}/attributes`, {
    key: "field:Status",
    value: "choice: Open, Done",
    inheritable: true,
  });
  await core.post(`${dune.name}/attributes`, { key: "Status", value: "Open" });
  const storedValue = async () => (await core.get(dune.name)).attributes[0];

  openDialog(<AttributeDialog name={books.name} attribute={field} />);
  const dialog = await inDialog("Change the attribute");
  type(dialog.getByLabelText("Choices, with commas between"), "New, Done");
  await dialog.findByRole("checkbox", { name: "Rename in the notes too: Open → New", checked: true });
  await submit("Change the attribute", { Name: "State" });
  await expect.poll(storedValue).toMatchObject({ key: "State", value: "New" });
  await press("Undo");
  await expect.poll(storedValue).toMatchObject({ key: "Status", value: "Open" });
});

test("emptying the trash names a template that a note uses", async () => {
  await openApp(async (core) => {
    const template = await core.create({ title: "Book" });
    await core.post(`memos?template=${template.name}`, { title: "Dune" });
    await core.remove(template.name);
    return "trash";
  });
  await press("Empty trash");
  expect((await screen.findByRole("alert")).textContent).toMatch(/“Book” is the template of 1 note, which will lose/);
});

test("a title that is being typed is not taken for one that a closed tab left", async () => {
  const core = await openApp(async (core) => (await core.post("memos?memoId=dune&fileUnder=root", {})).name);
  const field = await screen.findByRole("textbox", { name: "Title" });
  type(field, "D");
  await recoverFields();
  expect((await core.get("memos/dune")).title).toBe("");
  type(field, "Dune");
  fireEvent.blur(field);
  await expect.poll(async () => (await core.get("memos/dune")).title).toBe("Dune");
});
