import { filesOf, notePaths, zipOf } from "../api/support/transfer.ts";
import { expectAccessible } from "./support/axe.ts";
import { api, card, choose, composer, expect, expectText, PHONE, seed, test } from "./support/fixtures.ts";
import { button, downloadBy, fileOf, openBackupPage, pick } from "./support/transfer.ts";
import { expectRows, expectValues, fromMenu, fromRow, goTo, plant, row, showTree } from "./support/tree.ts";

const title = (page) => page.getByRole("main").getByRole("textbox", { name: "Title" });
const undo = (page) => button(page, "Undo").last().click();

test("a jot is filed, and gets a child that is named and written on its page", async ({ page }) => {
  await seed(page, ["Garden plans"]);
  await choose(card(page, "Garden"), "File in the tree…");
  await button(page, "The top of the tree").click();
  await fromRow(row(page, "Garden plans"), "New note here");
  await page.keyboard.type("Seeds\nBeans");
  await expectText(page.getByRole("textbox", { name: "Edit note" }), "Beans");
  await expectRows(page, ["Garden plans", " Seeds"]);
  await page.getByRole("navigation", { name: "Breadcrumbs" }).getByRole("link", { name: "Garden plans" }).click();
  await expect(page.getByRole("region", { name: "Notes below" })).toContainText("SeedsBeans");
  await expectAccessible(page);
  await title(page).fill("Typed, and left with Back");
  await page.goBack();
  await expectRows(page, ["Typed", " Seeds"]);
});

test("a title and a field that are being typed outlast a reload", async ({ page }) => {
  const { Dune } = await plant(page, { Dune: ["root", {}, { "field:author": "text" }] });
  await goTo(page, Dune);
  const reloadUnsaved = async (field, text) => {
    // The save of a closing page may or may not get through.
    await page.evaluate(() => addEventListener("visibilitychange", (event) => event.stopPropagation(), true));
    await field.fill(text);
    await page.reload();
    await expect(field).toHaveValue(text);
  };
  await reloadUnsaved(title(page), "Dune Messiah");
  await reloadUnsaved(page.getByLabel("author"), "Herbert");
  await expectValues(page, Dune, { author: "Herbert" });
});

test("making a note read-only saves what is being typed first", async ({ page }) => {
  const { Will } = await plant(page, { Will: "root" });
  await goTo(page, Will);
  await button(page, "Write something…").click();
  const editor = page.getByRole("textbox", { name: "Edit note" });
  await expect(editor).toHaveClass(/cm-content/);
  await button(page, "Organise").click();
  await editor.fill("Last words");
  await page.getByRole("menuitem", { name: "Make read-only" }).dispatchEvent("click");
  await expectValues(page, Will, { readOnly: "" });
  expect((await api(page, "GET", Will)).content).toBe("Last words");
  await expect(editor).toBeHidden();
});

test("the keyboard walks, opens, renames, moves and deletes", async ({ page }) => {
  await plant(page, { Apples: "root", Pips: "Apples", Berries: "root", Cherries: "root" });
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await button(page, "List options").press("Alt+g");
  await press("e");
  await expect(row(page, "Apples")).toBeFocused();
  await press("ArrowRight");
  await expectRows(page, ["Apples", " Pips", "Berries", "Cherries"]);
  await press("c", "ArrowUp", "Alt+ArrowDown");
  await expectRows(page, ["Apples", " Pips", "Cherries", "Berries"]);
  await expect(row(page, "Berries")).toBeFocused();
  await press("Alt+ArrowRight");
  await expectRows(page, ["Apples", " Pips", "Cherries", " Berries"]);
  await expect(row(page, "Berries")).toBeFocused();
  await press("F2");
  await page.getByRole("tree").getByRole("textbox").fill("Stones");
  await press("Enter");
  await expect(row(page, "Stones")).toBeFocused();
  await press("Enter");
  await expect(title(page)).toHaveValue("Stones");
  await press("Home", "Space");
  await page.getByRole("menuitem").first().press("Escape");
  await press("Delete");
  await expectRows(page, ["Cherries", " Stones"]);
  await undo(page);
  await expectRows(page, ["Apples", " Pips", "Cherries", " Stones"]);
});

test("the keyboard goes from a note to its own row, and Escape leaves the tree", async ({ page }) => {
  const { Pips, Cherries } = await plant(page, { Apples: "root", Pips: "Apples", Cherries: "root" });
  const goToTree = () => page.keyboard.press("Alt+g+e");
  await goTo(page, Pips);
  await button(page, "Organise").focus();
  await goToTree();
  await expect(row(page, "Pips")).toBeFocused();
  await page.keyboard.press("Escape");
  await goTo(page, Cherries);
  await expect(title(page)).toHaveValue("Cherries");
  await goToTree();
  await expect(row(page, "Cherries")).toBeFocused();
});

test("a jot is saved and filed by the keyboard alone", async ({ page }) => {
  await composer(page).fill("Garden plans");
  await button(page, "Save").press("Enter");
  await expect(card(page, "Garden")).toBeVisible();
  await expect(composer(page)).toBeFocused();
  await button(page, "Bold").press("Escape");
  await page.keyboard.press("j");
  await expect(card(page, "Garden")).toBeFocused();
  await page.keyboard.press("Alt+m");
  await page.getByRole("textbox", { name: "Find a note" }).press("Enter");
  await expect(button(page, "The top of the tree")).toBeFocused();
  await page.keyboard.press("Enter");
  await expectRows(page, ["Garden plans"]);
});

test("dragging moves, orders and clones; and a clone is removed here or deleted everywhere", async ({ page }) => {
  await plant(page, { A: "root", B: "root", C: "root" });
  await showTree(page);
  await row(page, "C").dragTo(row(page, "A"), { targetPosition: { x: 60, y: 2 } });
  await expectRows(page, ["C", "A", "B"]);
  await row(page, "C").dragTo(row(page, "A"));
  await expectRows(page, ["A", " C", "B"]);
  await row(page, "A").dragTo(row(page, "C"));
  await page.keyboard.down("Control");
  await row(page, "C").dragTo(row(page, "B"));
  await page.keyboard.up("Control");
  await expectRows(page, ["A", " C", "B", " C"]);
  await expect(row(page, "C").first()).toHaveAccessibleName("C, filed in 2 places");
  await fromRow(row(page, "C").first(), "Remove from here");
  await expectRows(page, ["A", "B", " C"]);
  await undo(page);
  await expectRows(page, ["A", " C", "B", " C"]);
  await fromRow(row(page, "C").first(), "Delete everywhere");
  await expectRows(page, ["A", "B"]);
});

test("a subtree is sorted, duplicated, focused on and exported", async ({ page }) => {
  await plant(page, { Top: "root", b: "Top", a: "Top" });
  await showTree(page);
  await fromRow(row(page, "Top"), "Sort the notes below…");
  await button(page, "A to Z").click();
  await fromRow(row(page, "Top"), "Duplicate");
  await expectRows(page, ["Top", "Top (copy)"]);
  await fromRow(row(page, "Top"), "Focus on this subtree");
  await expectRows(page, ["a", "b"]);
  await page.getByRole("navigation", { name: "Tree" }).getByRole("link", { name: "Top" }).click();
  await button(page, "Organise").click();
  const { buffer } = await downloadBy(page.getByRole("menuitem", { name: "Export this subtree" }));
  expect(notePaths(filesOf(buffer))).toEqual(["Top.md", "Top/a.md", "Top/b.md"]);
});

test("a node with thousands of children shows a page of them, and Back finds its place", async ({ page }) => {
  const files = Object.fromEntries(Array.from({ length: 2000 }, (_, index) => [`Big/n${index}.md`, ""]));
  await openBackupPage(page);
  await pick(page, "Choose files", fileOf("big.zip", zipOf(files)));
  await expect(page.getByText("2,000 notes added")).toBeVisible();
  await showTree(page);
  await row(page, "Big").getByRole("link").click();
  await row(page, "Big").press("ArrowRight");
  await expect(row(page, "n1")).toBeVisible();
  expect(await page.getByRole("treeitem").count()).toBeLessThan(130);
  const child = (name) => page.getByRole("main").getByRole("link", { name, exact: true });
  await child("n49").scrollIntoViewIfNeeded();
  await child("n80").scrollIntoViewIfNeeded();
  const place = await page.evaluate(() => scrollY);
  await child("n80").click();
  await expect(title(page)).toHaveValue("n80");
  expect(await page.evaluate(() => scrollY)).toBe(0);
  await page.goBack();
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(place);
});

test("someone who only jots loads no tree, panel or collection", async ({ page, device, host }) => {
  await seed(page, ["jot"]);
  const second = await device.context.newPage();
  const requests = [];
  second.on("request", (request) => requests.push(request.url()));
  await second.goto(host.url);
  await expect(card(second, "jot")).toBeVisible();
  expect(requests.filter((url) => /api\/v1\/memos\?/.test(url))).not.toEqual([]);
  expect(requests.filter((url) => /\/(Tree|SidePanel|\w*Collection)-|api\/v1\/(collection|links)/.test(url))).toEqual(
    [],
  );
});

test.describe("on a phone", () => {
  test.use({ deviceOptions: PHONE });

  test("a note is moved by Move to", async ({ page }) => {
    const { Seeds, Shed } = await plant(page, { Home: "root", Shed: "Home", Seeds: "root" });
    await goTo(page, Seeds);
    await fromMenu(page, "Organise", "Move to…");
    await button(page, "Look inside Home").tap();
    await expectAccessible(page);
    await button(page, "Shed").tap();
    await expect(page.getByRole("navigation", { name: "Breadcrumbs" })).toHaveText("Shed");
    expect((await api(page, "GET", Seeds)).placements).toMatchObject([{ parent: Shed }]);
    await button(page, "Open menu").tap();
    await showTree(page);
    await expectRows(page, ["Home", " Shed", "  Seeds"]);
    await expectAccessible(page);
  });
});
