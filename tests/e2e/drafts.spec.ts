import {
  api,
  bodies,
  card,
  composer,
  draftStored,
  expect,
  expectText,
  openApp,
  seed,
  storedContents,
  test,
} from "./support/fixtures.ts";

/** Makes saves fail in this page, as if it closed before they got through. */
const blockWrites = (page) =>
  page.evaluate(() => {
    const { fetch } = window;
    window.fetch = (url, init) => (init?.method === "GET" ? fetch(url, init) : new Promise(() => {}));
  });

test("a draft survives a reload at once after the last key", async ({ page }) => {
  await composer(page).pressSequentially("half a thought");
  await page.reload();
  await expectText(composer(page), "half a thought");
});

test("a draft survives a killed browser, and is gone once saved", async ({ page, device, host }) => {
  await composer(page).fill("before the crash");
  await draftStored(page, "before the crash");
  await device.kill();
  await device.launch();
  const next = await openApp(device, host.url);
  await expectText(composer(next), "before the crash");
  await composer(next).press("Control+Enter");
  await expect(bodies(next)).toHaveText(["before the crash"]);
  await next.reload();
  await expect(bodies(next)).toHaveText(["before the crash"]);
  await expectText(composer(next), "");
});

test("the drafts of two closed tabs both come back", async ({ page, device, host }) => {
  const other = await openApp(device, host.url);
  await composer(page).fill("older");
  await draftStored(page, "older");
  await composer(other).fill("newer");
  await draftStored(other, "newer");
  await device.restart();
  const next = await openApp(device, host.url);
  await expectText(composer(next), "newer");
  await composer(next).press("Control+Enter");
  await expectText(composer(next), "older");
});

test("a note whose save never got through is back in the composer", async ({ page }) => {
  await blockWrites(page);
  await composer(page).fill("in flight");
  await composer(page).press("Control+Enter");
  await expectText(composer(page), "");
  await page.reload();
  await expectText(composer(page), "in flight");
});

test("an old draft of a note that was since edited elsewhere is merged in", async ({ page, device, host }) => {
  const [{ name }] = await seed(page, ["milk\neggs\nbread"]);
  const other = await openApp(device, host.url);
  await blockWrites(page);
  await page.getByRole("button", { name: "Edit" }).click();
  await page.getByRole("textbox", { name: "Edit note" }).fill("oat milk\neggs\nbread");
  await draftStored(page, "oat milk\neggs\nbread");
  await page.close();
  await api(other, "PATCH", name, { content: "milk\neggs\nrye bread" });
  await other.reload();
  await expect.poll(() => storedContents(other)).toEqual(["oat milk\neggs\nrye bread"]);
});

test("opening note B while A's save is pending leaves A's text in A", async ({ page }) => {
  const [, b] = await seed(page, ["note A", "note B"]);
  await card(page, "note A").getByRole("button", { name: "Edit" }).click();
  await page.getByRole("textbox", { name: "Edit note" }).fill("note A, edited");
  await page.evaluate((name) => location.assign(`#/${name}`), b.name);
  await expect(bodies(page)).toHaveText(["note B"]);
  await expect.poll(() => storedContents(page)).toEqual(["note B", "note A, edited"]);
});

test("an edit outlives the deletion of its note", async ({ page }) => {
  const [{ name }] = await seed(page, ["doomed"]);
  await page.getByRole("button", { name: "Edit" }).click();
  await expect(page.getByRole("textbox", { name: "Edit note" })).toBeFocused();
  await api(page, "DELETE", `${name}?erase=true`);
  await page.getByRole("textbox", { name: "Edit note" }).fill("doomed, but edited");
  await expect.poll(() => storedContents(page)).toEqual(["doomed, but edited"]);
});
