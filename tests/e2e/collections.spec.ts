import { expectAccessible } from "./support/axe.ts";
import { api, expect, test } from "./support/fixtures.ts";
import { photo } from "./support/media.ts";
import { button, downloadBy, pick } from "./support/transfer.ts";
import { expectValues, fromMenu, goTo, plant, showTree } from "./support/tree.ts";

const MONTH = new Date().toLocaleDateString("sv").slice(0, 7);
const BOOKS = {
  Books: ["root", {}, { "^field:status": "choice: To read, Done", "^field:pages": "number", "^field:due": "date" }],
  Dune: ["Books", {}, { status: "To read", pages: "412", due: `${MONTH}-10` }],
  Emma: ["Books", {}, { status: "To read", pages: "99" }],
};

const dialog = (page) => page.getByRole("dialog");

async function newNote(page, title, kind) {
  await fromMenu(page, "Tree actions", "New of a type or template…");
  await dialog(page).getByLabel("Title").fill(title);
  await dialog(page).getByLabel("Type or template").selectOption({ label: kind });
  await button(page, "Create").click();
  await expect(page.getByRole("main").getByRole("textbox", { name: "Title" })).toHaveValue(title);
  return new URL(page.url()).hash.slice(2);
}

test("attributes are added in the panel, and a template's fields fill a form", async ({ page }) => {
  const labels = {
    "field:born": "date",
    "field:age": "number",
    "field:met": "checkbox",
    "field:friend": "note",
    "field:town": "text",
  };
  const names = await plant(page, { Person: ["root", { content: "## Notes" }, labels], Bob: [undefined] });
  await goTo(page, names.Person);
  await button(page, "Side panel").click();
  await button(page, "Add an attribute").click();
  await button(page, "Form field").click();
  await dialog(page).getByLabel("Name").fill("role");
  await dialog(page).getByLabel("Kind").selectOption("Choice");
  await dialog(page).getByLabel("Choices").fill("Cook, Pilot");
  await expectAccessible(page);
  await button(page, "Add").click();
  await fromMenu(page, "Organise", "Use as a template");
  await showTree(page);
  const ada = await newNote(page, "Ada", "Template: Person");
  const form = page.getByRole("group", { name: "Fields" });
  for (const [label, value] of [
    ["born", "1815-12-10"],
    ["age", "36"],
    ["town", "London"],
  ])
    await form.getByLabel(label).fill(value);
  await form.getByLabel("met").check();
  await form.getByLabel("role").selectOption("Pilot");
  await button(page, "Choose a note for friend").click();
  await button(dialog(page), "Bob").click();
  await expectValues(page, ada, {
    born: "1815-12-10",
    age: "36",
    town: "London",
    met: "true",
    role: "Pilot",
    friend: names.Bob,
  });
  await expect(page.getByRole("heading", { name: "Notes", exact: true })).toBeVisible();
  await expectAccessible(page);
});

test("readOnly, icon and color reach the notes below, in the timeline too", async ({ page }) => {
  const { Top } = await plant(page, { Top: "root", Child: ["Top", { content: "- [ ] task" }] });
  const child = page.getByRole("article").filter({ hasText: "Child" });
  await expect(button(child, "Edit")).toBeVisible();
  for (const [key, value] of Object.entries({ readOnly: "", icon: "🌱", color: "#008080" })) {
    await api(page, "POST", `${Top}/attributes`, { key, value, inheritable: true });
  }
  await expect(child).toHaveCSS("background-image", /rgb\(0, 128, 128\)/);
  await expect(child).toContainText(/Read-only.*🌱/);
  await expect(button(child, "Edit")).toBeHidden();
  await expect(child.getByRole("checkbox")).toBeDisabled();
});

test("children are a table that sorts and edits, a board, a calendar and a grid", async ({ page }) => {
  const { Books, Dune, Emma } = await plant(page, BOOKS);
  await goTo(page, Books);
  await button(page, "Table").click();
  await button(page, "pages").click();
  await expect(page.getByRole("rowheader")).toHaveText(["Emma", "Dune"]);
  await page.getByLabel("pages of Emma").fill("500");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("rowheader")).toHaveText(["Dune", "Emma"]);
  await expectAccessible(page);

  await button(page, "Board").click();
  const column = (name) => page.getByRole("region", { name, exact: true });
  await column("To read").getByRole("link", { name: "Dune" }).dragTo(column("Done"));
  await expect(column("Done").getByRole("link")).toHaveText(["Dune"]);
  await fromMenu(page, "Move Emma to", "Done");
  await expectValues(page, Emma, { status: "Done", pages: "500" });
  await expectAccessible(page);

  await button(page, "Calendar").click();
  const day = (number) => page.locator(`[data-day="${MONTH}-${number}"]`);
  await day(10).getByRole("link").dragTo(day(12));
  await expect(day(12)).toContainText("Dune");
  await expectValues(page, Dune, { status: "Done", due: `${MONTH}-12` });
  await expectAccessible(page);

  await button(page, "Grid").click();
  await expectValues(page, Books, { viewType: "grid" });
  await page.reload();
  await expect(page.locator(".member-grid").getByRole("link")).toHaveText(["Dune", "Emma"]);
});

test("a table edits each value by itself, commas and lines included, beside relations", async ({ page }) => {
  const { Books, Dune, Emma } = await plant(page, {
    Books: ["root", {}, { viewType: "table" }],
    Dune: ["Books", {}, { by: "Herbert, Frank", quote: "Fear is\nthe killer" }],
    Emma: ["Books", {}, { read: `${MONTH}-10` }],
  });
  await api(page, "POST", `${Dune}/attributes`, { key: "by", value: "Anon" });
  await api(page, "POST", `${Emma}/attributes`, { type: "RELATION", key: "by", value: Books });
  await goTo(page, Books);
  await page.getByLabel("by of Dune, value 2").fill("Anon, A.");
  await page.getByLabel("quote of Dune").press("Control+End");
  await page.keyboard.type("\nof minds");
  await page.getByLabel("quote of Dune").blur();
  await expect
    .poll(async () => (await api(page, "GET", Dune)).attributes.map(({ value }) => value))
    .toEqual(["Herbert, Frank", "Fear is\nthe killer\nof minds", "Anon, A."]);
  await button(page, "Calendar").click();
  await expect(page.locator(`[data-day="${MONTH}-10"]`)).toContainText("Emma");
});

test("a search becomes a table, and then a saved search that stays current", async ({ page }) => {
  const { Emma } = await plant(page, BOOKS);
  await page.getByRole("searchbox").fill("#pages>100 in:books");
  await button(page, "Show as a table, board or calendar").click();
  await expect(page.getByRole("rowheader")).toHaveText(["Dune"]);
  await button(page, "Save this search in the tree").click();
  await expect(page.getByRole("treeitem", { name: "#pages>100 in:books" })).toBeVisible();
  await api(page, "POST", `${Emma}/attributes:set`, { key: "pages", values: ["101"] });
  await expect(page.getByRole("rowheader")).toHaveText(["Emma", "Dune"]);
});

test("code is highlighted as it is typed, a diagram is previewed and saved, and a picture is shown", async ({
  page,
}) => {
  await showTree(page);
  const editor = page.getByRole("textbox", { name: "Edit note" });
  const script = await newNote(page, "Script", "Code");
  await expect(editor).toBeFocused();
  await button(page, "Done").click();
  await page.getByLabel("Language").selectOption("Python");
  await expect.poll(async () => (await api(page, "GET", script)).language).toBe("python");
  await button(page, "Write code…").click();
  await expect(editor).toHaveClass(/cm-content/);
  await expect(editor).toHaveCSS("font-family", /monospace/);
  await page.keyboard.type("def f(): #note\npass");
  await expect(editor.getByText("def", { exact: true })).toHaveCSS("color", "rgb(114, 57, 176)");
  await expectAccessible(page);
  await button(page, "Done").click();
  await expect(page.locator(".hljs-keyword").first()).toHaveText("def");
  expect(await api(page, "GET", script)).toMatchObject({ type: "CODE", tags: [] });

  await newNote(page, "Flow", "Diagram");
  await expect(editor).toHaveClass(/cm-content/);
  await editor.fill("flowchart LR\n Tea --> Cake");
  await expect(page.getByRole("region", { name: "Preview" }).getByRole("img")).toHaveAttribute("alt", /Cake/);
  await button(page, "Done").click();
  await expect(page.getByRole("article").getByRole("img")).toHaveAttribute("alt", /Cake/);
  const { name, buffer } = await downloadBy(button(page, "Save as SVG"));
  expect([name, String(buffer)]).toEqual(["Flow.svg", expect.stringMatching(/^<svg.*Cake/s)]);

  await newNote(page, "Picture", "File or image");
  await pick(page, "Choose a file", await photo(page, "a.jpg"));
  await expect(page.locator(".file-picture")).toBeVisible();
});
