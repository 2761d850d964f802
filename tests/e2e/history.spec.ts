import {
  api,
  bodies,
  cards,
  choose,
  expect,
  richComposer,
  seed,
  setHidden,
  storedContents,
  test,
} from "./support/fixtures.ts";

const historyOf = async (page, name) =>
  (await api(page, "GET", `${name}/revisions`)).revisions.map(({ content }) => content);

async function startEditing(page) {
  await page.getByRole("button", { name: "Edit", exact: true }).click();
  await expect(page.getByRole("textbox", { name: "Edit note" })).toBeFocused();
}

async function backspace(page, count) {
  for (let pressed = 0; pressed < count; pressed++) await page.keyboard.press("Backspace");
}

test("Done ends a burst of edits, and so does leaving the page", async ({ page }) => {
  const [{ name }] = await seed(page, ["shopping"]);
  await richComposer(page);
  await startEditing(page);
  await page.keyboard.type(" tea");
  await page.getByRole("button", { name: "Done" }).click();
  await expect(bodies(page)).toHaveText(["shopping tea"]);

  await startEditing(page);
  await backspace(page, 3);
  await page.keyboard.type("jam");
  await setHidden(page, true);
  await expect.poll(() => storedContents(page)).toEqual(["shopping jam"]);
  await setHidden(page, false);
  await backspace(page, 4);
  await page.getByRole("button", { name: "Done" }).click();
  await expect(bodies(page)).toHaveText(["shopping"]);
  expect(await historyOf(page, name)).toEqual(["shopping jam", "shopping tea", "shopping"]);
});

test("a version is erased after a question, and the dialog moves on to the next", async ({ page }) => {
  const [{ name }] = await seed(page, ["first"]);
  for (const content of ["hunter2", "third", "fourth"])
    await api(page, "PATCH", `${name}?editSession=${content}`, { content });
  await choose(cards(page), "History");
  const versions = page.getByRole("navigation", { name: "Versions" }).getByRole("button");
  await versions.nth(1).click();
  await expect(page.locator(".history-text")).toContainText("2");
  await page.getByRole("button", { name: "Erase…" }).dblclick();
  await page.getByRole("button", { name: "Erase…" }).click();
  await page.getByRole("button", { name: "Erase for good" }).click();
  await expect(versions).toHaveCount(2);
  await expect(versions.nth(1)).toHaveAttribute("aria-current", "true");
  await expect(page.getByRole("button", { name: "Restore this version" })).toBeVisible();
  expect(await historyOf(page, name)).toEqual(["third", "first"]);
});

test("undoing a restore keeps what was written since", async ({ page }) => {
  const [{ name }] = await seed(page, ["meet at nine\n\nbring tea"]);
  await api(page, "PATCH", name, { title: "Plan", content: "meet at ten\n\nbring tea" });
  await choose(cards(page), "History");
  await page.getByRole("button", { name: "Restore this version" }).click();
  await expect(bodies(page)).toContainText("nine");
  await api(page, "PATCH", name, { content: "meet at nine\n\nbring tea and jam" });
  await page.getByRole("button", { name: "Undo" }).click();
  await expect
    .poll(() => api(page, "GET", name))
    .toMatchObject({ title: "Plan", content: "meet at ten\n\nbring tea and jam" });
});

test("a title that was left with its page is a version", async ({ page }) => {
  const { name } = await api(page, "POST", "memos?fileUnder=root", { content: "text" });
  const field = page.getByRole("main").getByRole("textbox", { name: "Title" });
  for (const [before, title] of [
    ["", "Draft"],
    ["Draft", "Final"],
  ]) {
    await page.evaluate((name) => (location.hash = `#/${name}`), name);
    await expect(field).toHaveValue(before);
    await field.fill(title);
    await page.goBack();
    await expect(cards(page).getByRole("textbox", { name: "Title" })).toHaveCount(0);
    await expect.poll(async () => (await api(page, "GET", name)).title).toBe(title);
  }
  expect((await api(page, "GET", `${name}/revisions`)).revisions.map(({ title }) => title)).toEqual(["Draft", ""]);
});
