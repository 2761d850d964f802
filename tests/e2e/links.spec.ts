import { expectAccessible } from "./support/axe.ts";
import { api, card, expect, expectText, richComposer, seed, test } from "./support/fixtures.ts";
import { button } from "./support/transfer.ts";
import { fromMenu, goTo } from "./support/tree.ts";

const LONG = `# Top\n\n${"Filler\n\n".repeat(60)}## Packing\n\nBring boots\n\n## Later\n\n${"More\n\n".repeat(60)}`;
const link = (within, name) => within.getByRole("link", { name, exact: true });

test("a link is completed, previewed, followed to its heading, and survives a rename", async ({ page }) => {
  const [trip] = await seed(page, [{ title: "Trip to Rome", content: LONG }]);
  const editor = await richComposer(page);
  await page.keyboard.type("See [[trip");
  await expect(page.getByRole("option").first()).toHaveText("Trip to Rome");
  await page.getByRole("option").first().click();
  await expectText(editor, "See [[Trip to Rome]]");
  for (const key of ["ArrowLeft", "ArrowLeft", "#", "p", "a"]) await page.keyboard.press(key);
  await page.getByRole("option", { name: "Packing" }).click();
  await expectText(editor, "See [[Trip to Rome#Packing]]");
  await editor.press("Control+Enter");
  await expect(card(page, "See")).toBeVisible();
  await api(page, "PATCH", trip.name, { title: "Italy" });
  await expect(link(page, "Italy › Packing")).toHaveAttribute("href", new RegExp(trip.name));
  await link(page, "Italy › Packing").hover();
  await expect(page.getByRole("tooltip")).toHaveText(/^Italy\s*Packing\s*Bring boots\s*$/);
  await link(page, "Italy › Packing").click();
  await expect(page.getByRole("heading", { level: 1, name: "Note" })).toBeVisible();
  await expect(page.getByRole("heading", { name: "Packing" })).toBeInViewport();
});

test("a click on a link to no note makes that note, once", async ({ page }) => {
  await seed(page, ["Ask [[<b>Ada</b> & co|her]]"]);
  await expect(link(page, "her")).toHaveAttribute("title", /Click to make it/);
  await link(page, "her").click();
  await page.keyboard.type("A friend");
  await expectText(page.getByRole("textbox", { name: "Edit note" }), "A friend");
  await page.goBack();
  await expect(link(page, "her")).toHaveAttribute("href", /memos/);
  await expect(card(page, "A friend").getByRole("heading")).toHaveText("<b>Ada</b> & co");
});

test("an embed shows its note or section, follows edits, and ends where notes embed each other", async ({ page }) => {
  const [inner, outer] = await seed(page, [
    { title: "Inner", content: "- [ ] inner task\n\n## Part\n\nfirst\n\n![[Outer]]" },
    { title: "Outer", content: "![[Inner]]\n\n![[Inner#Part]]\n\n- [ ] outer task" },
  ]);
  await goTo(page, outer.name);
  await expect(page.locator(".page-body > article .embed")).toHaveText([/inner task/, /^\s*Part\s*first/]);
  await api(page, "PATCH", inner.name, { content: "second" });
  await expect(page.locator(".embed").first()).toHaveText("second");
  await page.getByRole("checkbox", { name: "outer task" }).check();
  await expect.poll(async () => (await api(page, "GET", outer.name)).content).toContain("[x] outer");
  await api(page, "POST", `${inner.name}/attributes`, { key: "size", value: "*big* (#1) [a]" });
  await api(page, "PATCH", inner.name, { content: "" });
  await expect(page.locator(".embed").first()).toHaveText("size *big* (#1) [a]");
});

test("the side panel has the outline, backlinks, map, similar notes, history and facts", async ({ page }) => {
  const [trip] = await seed(page, [
    { title: "Trip", content: "first" },
    "Before the [[Trip]] buy socks",
    "Polish the boots",
  ]);
  await api(page, "PATCH", trip.name, { content: LONG });
  await goTo(page, trip.name);
  await button(page, "Side panel").click();
  const panel = page.getByRole("region", { name: "About this note" });
  const widget = (title) => panel.locator("details", { has: page.getByText(title, { exact: true }) });
  await button(panel, "Later").click();
  await expect(page.getByRole("heading", { name: "Later" })).toBeInViewport();
  await expect(widget("Backlinks")).toContainText("Before the Trip buy socks");
  for (const title of ["Map", "Similar notes", "History", "Note info"]) await widget(title).locator("summary").click();
  await expect(widget("Similar notes")).toContainText("Polish the boots");
  await expect(widget("History")).toContainText("first");
  await expect(widget("Note info")).toContainText("Words125");
  const neighbour = link(widget("Map"), "Before the Trip buy socks").locator("circle");
  const place = await neighbour.getAttribute("cx");
  await neighbour.dragTo(widget("Map").getByRole("group").last(), { targetPosition: { x: 70, y: 30 }, steps: 5 });
  await expect(neighbour).not.toHaveAttribute("cx", place);
  await expectAccessible(page);
  await neighbour.click();
  await expect(page.getByRole("article")).toContainText("buy socks");
});

test("one key opens today's note, from its template, with that day's timeline", async ({ page }) => {
  await seed(page, [
    { title: "Day form", content: "## Mood\n" },
    { content: "Long ago", createTime: "2020-05-05T12:00:00Z" },
    "A jot",
  ]);
  await link(page, "Journal").click();
  await fromMenu(page, "Journal actions", "Journal templates");
  await button(page, "Choose a note for Template for days").click();
  await page.getByRole("textbox", { name: "Find a note" }).fill("day form");
  await page.keyboard.press("Enter");
  await expect(link(page.getByRole("group", { name: "Fields" }), "Day form")).toBeVisible();
  await page.keyboard.press("Alt+g");
  await page.keyboard.press("n");
  await expect(page).toHaveURL(/#\/$/);
  await page.keyboard.press("Alt+t");
  await page.keyboard.insertText("Calm\n\nand ");
  await page.keyboard.type("glad");
  await expectText(page.getByRole("textbox", { name: "Edit note" }), "## Mood\nCalm\n\nand glad");
  await expect(card(page, "A jot")).toBeVisible();
  await expect(card(page, "Long ago")).toBeHidden();
  await expectAccessible(page);
  await goTo(page, "journal/2020-05-04");
  await page
    .getByRole("navigation", { name: "Calendar" })
    .getByRole("link", { name: /May 5, 2020/ })
    .click();
  await expect(card(page, "Long ago")).toBeVisible();
  await fromMenu(page, "Journal actions", "The week’s note");
  await button(page, "Write this week’s note").click();
  await expect(page.getByRole("textbox", { name: "Title" })).toHaveValue("2020-W19");
});
