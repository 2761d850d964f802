import {
  api,
  bodies,
  card,
  cards,
  choose,
  composer,
  expect,
  richComposer,
  seed,
  storedContents,
  test,
  write,
} from "./support/fixtures.ts";

async function tagMenu(page, tag, action) {
  await page.getByRole("button", { name: `Actions for #${tag}`, exact: true }).click();
  await page.getByRole("menuitem", { name: action, exact: true }).click();
}

test.describe("at UTC+8", () => {
  test.use({ deviceOptions: { timezoneId: "Asia/Shanghai" } });

  test("the calendar and On this day go by the local day", async ({ page }) => {
    await page.clock.setFixedTime("2026-03-05T12:00:00+08:00");
    await seed(page, [
      { content: "years ago", createTime: "2021-03-05T00:19:00+08:00" },
      { content: "the night before", createTime: "2026-02-28T23:59:00+08:00" },
      { content: "just past midnight", createTime: "2026-03-01T00:19:00+08:00" },
    ]);
    await page.reload();
    await page.getByRole("link", { name: "March 1, 2026, 1 note" }).click();
    await expect(bodies(page)).toHaveText(["just past midnight"]);
    await page.getByRole("button", { name: "Previous month" }).click();
    await page.getByRole("link", { name: "February 28, 2026, 1 note" }).click();
    await expect(bodies(page)).toHaveText(["the night before"]);
    await page.getByRole("link", { name: "On this day" }).click();
    await expect(bodies(page)).toHaveText(["years ago"]);
    await page.getByRole("button", { name: "Random" }).click();
    await expect(page).toHaveURL(/#\/memos\//);
  });
});

test("a tag is merged and removed with Undo, and coloured and pinned", async ({ page }) => {
  const before = ["c #Tripod", "b #Trip/food `#Trip`", "a #travel"];
  await seed(page, before.toReversed());
  await tagMenu(page, "Trip", "Rename or merge");
  await page.getByLabel("New name").fill("travel");
  await page.getByRole("button", { name: "Merge" }).click();
  await expect(bodies(page)).toHaveText(["c #Tripod", "b #travel/food #Trip", "a #travel"]);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect.poll(() => storedContents(page)).toEqual(before);
  await tagMenu(page, "Tripod", "Remove from all notes");
  await expect(page.getByRole("dialog").getByRole("cell")).toHaveText(["c #Tripod", "c Tripod"]);
  await page.getByRole("button", { name: "Remove", exact: true }).click();
  await expect(bodies(page).first()).toHaveText("c Tripod");

  const chipColor = (name) =>
    cards(page)
      .getByRole("link", { name })
      .evaluate((chip) => getComputedStyle(chip).color);
  await tagMenu(page, "Trip", "Colour");
  await page.getByRole("button", { name: "Blue" }).click();
  await expect.poll(() => chipColor("#Trip/food")).not.toBe(await chipColor("#travel"));
  await tagMenu(page, "Trip/food", "Pin");
  await expect(page.getByRole("navigation", { name: "Tags" }).getByRole("link")).toHaveText([
    "Trip/food 1",
    "travel 1",
    "Trip 1",
  ]);
});

test("a tag's link shows as many notes as it counts, and a note written there gets the tag", async ({ page }) => {
  await seed(page, ["a #Tea", "b #tea", "c #tea"]);
  await page.getByRole("link", { name: "Tea 1", exact: true }).click();
  await expect(bodies(page)).toHaveText(["a #Tea"]);
  await write(page, "oolong");
  await expect(bodies(page)).toHaveText([/oolong\s+#Tea/, "a #Tea"]);
});

test("a search is mended, ordered, kept in the address and saved as a view", async ({ page }) => {
  await seed(page, ["# Garden", "a kindergarden `x`", "roses"]);
  await page.getByRole("searchbox").fill("gadren");
  await page.getByRole("link", { name: "garden", exact: true }).click();
  await expect(bodies(page)).toHaveText([/kinder/, "Garden"]);
  await page.getByLabel("Order").selectOption("Best match");
  await page.reload();
  await expect(bodies(page)).toHaveText(["Garden", /kinder/]);
  await page.getByRole("searchbox").fill("garden OR roses -has:code");
  await page.getByRole("button", { name: "Save as view" }).click();
  await page.getByLabel("Name", { exact: true }).fill("Outdoors");
  await page.keyboard.press("Enter");
  await api(page, "POST", "users/owner/shortcuts", { title: "From Memos", filter: "has_code" });
  await page.getByRole("link", { name: "From Memos" }).click();
  await expect(bodies(page)).toHaveText([/kinder/]);
  await page.getByRole("link", { name: "Outdoors" }).click();
  await expect(page.getByLabel("Order").locator(":checked")).toHaveText("Best match");
  await expect(bodies(page)).toHaveText(["Garden", "roses"]);
});

test("Enter in the search box leads to the first result", async ({ page }) => {
  await seed(page, ["zebra crossing", "other"]);
  await page.getByRole("searchbox").fill("zebra");
  await expect(bodies(page)).toHaveText(["zebra crossing"]);
  await page.keyboard.press("Enter");
  await expect(cards(page)).toBeFocused();
});

test("the timeline stays filled when the window narrows", async ({ page }) => {
  await seed(
    page,
    Array.from({ length: 8 }, (_, index) => `note ${index} #${"abcdefgh"[index]}`),
  );
  await expect(page.getByRole("complementary").getByRole("link", { name: /^h/ })).toBeAttached();
  await page.setViewportSize({ width: 390, height: 400 });
  await expect(page.getByRole("complementary")).toHaveCount(0);
  await expect(bodies(page).first()).toHaveText("note 7 #h");
  await expect(bodies(page).nth(3)).toHaveText("note 4 #e");
});

test("the Tasks page lists every open task, and ticks it in its note", async ({ page }) => {
  await seed(page, ["- [x] done\n- [ ] milk", "```\n- [ ] sample\n```", "# Trip\n- [ ] pack\n  - [ ] socks"]);
  await page.getByRole("link", { name: "Tasks" }).click();
  await expect(page.locator("main label")).toHaveText(["pack", "socks", "milk"]);
  await page.getByRole("checkbox", { name: "milk" }).check();
  await expect.poll(() => storedContents(page)).toContain("- [x] done\n- [x] milk");
  await expect(page.getByRole("checkbox", { name: "milk" })).toBeChecked();
  await page.reload();
  await expect(page.locator("main label")).toHaveText(["pack", "socks"]);
});

test("a link in a task opens from the Tasks page, without ticking it", async ({ page, host }) => {
  const url = `${host.url}?a=1&b=2`;
  await seed(page, [`- [ ] read **the [paper](${url})** and [this](javascript:alert(1))`]);
  await page.getByRole("link", { name: "Tasks" }).click();
  const task = page.locator("main label");
  await expect(task).toHaveText("read the paper and this");
  await expect(task.getByRole("link")).toHaveText(["paper"]);
  const [opened] = await Promise.all([page.context().waitForEvent("page"), task.getByRole("link").click()]);
  await expect(opened).toHaveURL(url);
  await expect(task.getByRole("checkbox")).not.toBeChecked();
});

test("on the Tasks page a tag narrows the list, and a link leads to its note", async ({ page }) => {
  await seed(page, [{ title: "Garden", content: "roses" }, "- [ ] milk", "- [ ] water [[Garden|the beds]] #home"]);
  await page.getByRole("link", { name: "Tasks" }).click();
  const tasks = page.locator("main label");
  await expect(tasks).toHaveText(["water the beds #home", "milk"]);
  await tasks.getByRole("link", { name: "#home" }).click();
  await expect(tasks).toHaveText(["water the beds #home"]);
  await tasks.getByRole("link", { name: "the beds" }).click();
  await expect(bodies(page)).toHaveText(["roses"]);
  expect(await storedContents(page)).toContain("- [ ] water [[Garden|the beds]] #home");
});

test("the palette opens notes and runs commands, and ? lists the keys", async ({ page }) => {
  await seed(page, ["zebra crossing", "other"]);
  await richComposer(page);
  for (const [typed, first] of [
    ["zebr", "zebra crossing"],
    ["pin", "Pin"],
  ]) {
    await page.keyboard.press("Control+k");
    await page.getByRole("combobox").fill(typed);
    await expect(page.getByRole("option").first()).toHaveAccessibleName(first);
    await page.keyboard.press("Enter");
    await expect(bodies(page)).toHaveText(["zebra crossing"]);
  }
  await expect(cards(page)).toContainText("Pinned");
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog").getByRole("term")).toContainText(["New note", "Archive", "Bold"]);
  await page.keyboard.press("Escape");
  await page.keyboard.press("Alt+c");
  await expect(composer(page)).toBeFocused();
});

test("the keyboard moves through notes, acts, undoes, and keeps its place", async ({ page }) => {
  await seed(
    page,
    Array.from({ length: 60 }, (_, index) => `note ${59 - index}.`),
  );
  await expect(bodies(page).first()).toHaveText("note 0.");
  await richComposer(page);
  await page.keyboard.press("Escape");
  // Faster than the list would draw ahead by itself.
  for (let index = 0; index <= 20; index++) await page.keyboard.press("j");
  await expect(card(page, "note 20.")).toBeFocused();
  await page.keyboard.press("Delete");
  await expect(card(page, "note 21.")).toBeFocused();
  await expect(page.getByRole("button", { name: "Undo" })).toBeVisible();
  await page.keyboard.press("Control+z");
  await expect(card(page, "note 20.")).toBeVisible();
  await choose(card(page, "note 18."), "Pin");
  await expect(card(page, "note 18.")).not.toBeInViewport();
  await expect(card(page, "note 19.")).toBeInViewport();
});

test("many notes are tagged, archived and deleted at once, with Undo", async ({ page }) => {
  await seed(page, ["d", "c", "b", "a"]);
  const bar = (name) => page.getByRole("region", { name: "Selection" }).getByRole("button", { name }).click();
  await expect(cards(page)).toHaveCount(4);
  await choose(cards(page).first(), "Select");
  await page.getByRole("checkbox", { name: "Select c" }).click({ modifiers: ["Shift"] });
  await bar("Add a tag");
  await page.getByRole("textbox", { name: "Tag" }).fill("three");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("link", { name: "three 3" })).toBeVisible();
  await expect(page.getByText("3 selected")).toBeVisible();
  await bar("Stop selecting");
  await choose(cards(page).last(), "Select");
  await bar("Archive");
  await expect(cards(page)).toHaveCount(3);
  await choose(cards(page).first(), "Select");
  await bar("Select all");
  await expect(page.getByText("3 selected")).toBeVisible();
  await bar("Delete");
  await page.getByRole("status").filter({ hasText: "3 notes deleted" }).getByRole("button", { name: "Undo" }).click();
  await expect(cards(page)).toHaveCount(3);
});

test("history shows what changed, and restores with Undo", async ({ page }) => {
  const [{ name }] = await seed(page, ["meet at nine"]);
  await api(page, "PATCH", name, { content: "meet at ten" });
  await choose(card(page, "ten"), "History");
  await expect(page.locator(".diff").locator("del, ins")).toHaveText(["nine", "ten"]);
  await page.getByRole("button", { name: "Restore this version" }).click();
  await expect(bodies(page)).toHaveText(["meet at nine"]);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(bodies(page)).toHaveText(["meet at ten"]);
});
