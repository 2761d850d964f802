import {
  api,
  bodies,
  card,
  cards,
  choose,
  composer,
  expect,
  expectText,
  PHONE,
  seed,
  test,
  write,
} from "./support/fixtures.ts";

test("opens on an empty composer, and shows what is written as Markdown", async ({ page }) => {
  await expect(composer(page)).toBeFocused();
  await expect(page.getByText("Write your first note")).toBeVisible();
  await expect(cards(page)).toHaveCount(0);
  await write(page, "first");
  await write(page, "**bold** ~~gone~~ https://example.org\n\n| a |\n|---|\n| 1 |");
  await expect(cards(page)).toHaveCount(2);
  const newest = cards(page).first();
  await expect(newest.locator("strong")).toHaveText("bold");
  await expect(newest.locator("del")).toHaveText("gone");
  await expect(newest.getByRole("cell")).toHaveText("1");
  await expect(newest.getByRole("link", { name: "https://example.org" })).toHaveAttribute("rel", /noopener/);
});

test("edits in place, pins, archives, and deletes with Undo", async ({ page }) => {
  await seed(page, ["one", "two", "three"]);
  await card(page, "two").getByRole("button", { name: "Edit" }).click();
  await page.getByRole("textbox", { name: "Edit note" }).fill("two, edited");
  await page.keyboard.press("Control+Enter");
  await expect(bodies(page)).toHaveText(["three", "two, edited", "one"]);

  await choose(card(page, "one"), "Pin");
  await expect(bodies(page)).toHaveText(["one", "three", "two, edited"]);

  await choose(card(page, "three"), "Delete");
  await expect(bodies(page)).toHaveText(["one", "two, edited"]);
  await expect(card(page, "two")).toBeFocused();
  await expect(page.getByText("Note deleted")).toBeVisible();
  await page.getByRole("button", { name: "Undo" }).last().click();
  await expect(bodies(page)).toHaveText(["one", "three", "two, edited"]);

  await choose(card(page, "three"), "Archive");
  await expect(bodies(page)).toHaveText(["one", "two, edited"]);
  await page.getByRole("link", { name: "Archive" }).click();
  await expect(bodies(page)).toHaveText(["three"]);
  await choose(card(page, "three"), "Unarchive");
  await expect(page.getByText("The archive is empty")).toBeVisible();
  await expect(page.locator("main:focus-within")).toBeVisible();
});

test("the trash restores a note, or erases it", async ({ page }) => {
  for (const { name } of await seed(page, ["keep", "burn"])) await api(page, "DELETE", name);
  await page.getByRole("link", { name: "Trash" }).click();
  await card(page, "keep").getByRole("button", { name: "Restore" }).click();
  await choose(card(page, "burn"), "Erase for good");
  await page.getByRole("button", { name: "Erase for good" }).click();
  await expect(page.getByText("The trash is empty")).toBeVisible();
  await page.getByRole("link", { name: "Notes", exact: true }).click();
  await expect(bodies(page)).toHaveText(["keep"]);
});

test("each note has a page, also under the path that other programs link to", async ({ page, host }) => {
  const [{ name }] = await seed(page, ["# Plans\nfor March"]);
  await cards(page).locator("time").click();
  await expect(page).toHaveURL(`${host.url}#/${name}`);
  await expect(page).toHaveTitle("Plans · Satchel");
  await page.goto(host.url + name);
  await expect(cards(page)).toContainText("for March");
  await page.goto(`${host.url}#/memos/unknown`);
  await expect(page.getByText("This note is not here")).toBeVisible();
});

test("tags nest in the sidebar with counts, and filter when clicked", async ({ page }) => {
  await seed(page, ["ramen #trip/japan", "tapas #trip/spain", "stand #tripod"]);
  const tags = page.getByRole("navigation", { name: "Tags" });
  await expect(tags.getByRole("link")).toHaveText(["trip 2", "japan 1", "spain 1", "tripod 1"]);
  await tags.getByRole("link", { name: "trip 2" }).click();
  await expect(bodies(page)).toHaveText([/tapas/, /ramen/]);
  await card(page, "ramen").getByRole("link", { name: "#trip/japan" }).click();
  await expect(bodies(page)).toHaveText([/ramen/]);
  await expect(page.getByRole("searchbox")).toHaveValue("#trip/japan");

  await test.step("deleting a note on its page leads back to the search", async () => {
    await cards(page).locator("time").click();
    await expect(page).toHaveTitle(/^ramen/);
    await choose(cards(page), "Delete");
    await expect(page.getByRole("searchbox")).toHaveValue("#trip/japan");
  });
});

test("searches as you type, and highlights across case, accents and formatting", async ({ page }) => {
  await seed(page, ["Málaga", "Łódź", "Straße", "**Пироги**", "会议记录", "un**believ**able"]);
  const search = page.getByRole("searchbox");
  for (const [query, marks] of [
    ["malaga", ["Málaga"]],
    ["lodz", ["Łódź"]],
    ["strasse", ["Straße"]],
    ["пироги", ["Пироги"]],
    ["议", ["议"]],
    ["unbelievable", ["un", "believ", "able"]],
  ]) {
    await search.clear();
    await search.pressSequentially(query);
    await expect(cards(page)).toHaveCount(1);
    await expect(cards(page).locator("mark")).toHaveText(marks);
  }
  await search.fill("NEAR(");
  await expect(page.getByText("No note matches")).toBeVisible();
  await page.getByRole("button", { name: "Clear search" }).click();
  await expect(cards(page)).toHaveCount(6);
});

test("shows a match that lies deep in a folded note", async ({ page }) => {
  await seed(page, [`${"filler line\n\n".repeat(900)}the needle is here`]);
  await page.getByRole("searchbox").fill("needle");
  await expect(cards(page).locator("mark")).toBeInViewport();
});

test("scrolls through every note with a bounded DOM, and comes back to the same place", async ({ page }) => {
  await seed(
    page,
    Array.from({ length: 400 }, (_, index) => `note ${index}.${"\nmore".repeat(index % 4)}`),
  );
  let most = 0;
  await expect
    .poll(
      async () => {
        await page.mouse.move(700, 400);
        await page.mouse.wheel(0, 4000);
        most = Math.max(most, await cards(page).count());
        return card(page, "note 0.").count();
      },
      { intervals: [30], timeout: 60_000 },
    )
    .toBe(1);
  expect(most).toBeLessThan(40);
  await card(page, "note 0.").locator("time").click();
  await expect(cards(page)).toHaveCount(1);
  await page.goBack();
  await expect(card(page, "note 0.")).toBeInViewport();
});

test("a note cannot run script, restyle the app or pose as part of it", async ({ page }) => {
  await seed(page, [
    '<script>window.hit = 1</script><img src="x" onerror="window.hit = 1"> [a](javascript:window.hit=1)',
    '<style>body{display:none}</style><p style="position:fixed" class="modal" id="app">styled</p>',
    '<iframe srcdoc="x"></iframe><form action="api/v1/memos"><button>go</button></form><svg onload="window.hit=1"/>',
    '<input type="password"><div><input type="file"></div> List<String> stays',
  ]);
  await expect(cards(page)).toHaveCount(4);
  const unsafe =
    "script, style, iframe, form, svg, button, [onerror], [style], [id], .modal, [href^=javascript], input:enabled";
  await expect(bodies(page).locator(unsafe)).toHaveCount(0);
  await expect(card(page, "stays")).toContainText("List<String> stays");
  expect(await page.evaluate(() => window.hit)).toBeUndefined();
});

test("text too tangled to parse is shown as it was typed", async ({ page }) => {
  await seed(page, [`${">".repeat(5000)} deep #kept`, "after"]);
  await expect(bodies(page)).toHaveText(["after", /^>{1000}/]);
  await expect(page.getByRole("navigation", { name: "Tags" })).toContainText("kept");
});

test.describe("on a phone", () => {
  test.use({ deviceOptions: PHONE });

  test("writes by touch, and finds tags in the drawer", async ({ page }) => {
    await seed(page, [`wide ${"x".repeat(300)}\n\n\`\`\`\n${"y".repeat(300)}\n\`\`\``]);
    await composer(page).fill("milk #errand");
    await page.getByRole("button", { name: "Save" }).tap();
    await expectText(composer(page), "");
    await expect(cards(page)).toHaveCount(2);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await page.getByRole("button", { name: "Open menu" }).tap();
    await page.getByRole("link", { name: "errand 1" }).tap();
    await expect(page.getByRole("dialog")).toBeHidden();
    await expect(bodies(page)).toHaveText(["milk #errand"]);
  });
});
