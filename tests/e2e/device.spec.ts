import {
  bodies,
  composer,
  expect,
  expectText,
  openApp,
  readyOffline,
  seed,
  storedContents,
  test,
} from "./support/fixtures.ts";
import { photo } from "./support/media.ts";

const manifestOf = (page) => page.evaluate(async () => (await fetch("manifest.webmanifest")).json());

test("what another app shares joins the draft, offline, and is not saved by itself", async ({ page, host }) => {
  const { action, method, enctype, params } = (await manifestOf(page)).share_target;
  const file = await photo(page, "shared.jpg");
  await composer(page).fill("already here");
  await readyOffline(page);
  await page.goto(`${host.origin}/blank`);
  await host.stop();
  await page.setContent(`<form action="${action}" method="${method}" enctype="${enctype}">
    <input name="${params.title}" value="A page"><input name="${params.text}" value="See https://example.org">
    <input name="${params.url}" value="https://example.org"><input type="file" name="${params.files[0].name}"><button>Share</button></form>`);
  await page.locator("[type=file]").setInputFiles(file);
  await page.getByRole("button", { name: "Share" }).click();
  await expectText(composer(page), "already here\n\nA page\nSee https://example.org");
  await expect(page.getByRole("button", { name: "Remove shared.jpg" })).toBeVisible();
  expect(await storedContents(page)).toEqual([]);
});

test("the New note shortcut leads to the composer", async ({ page, host }) => {
  const [{ url }] = (await manifestOf(page)).shortcuts;
  await page.getByRole("link", { name: "Settings" }).click();
  await page.goto(new URL(url, host.url).href);
  await expect(composer(page)).toBeFocused();
});

test("settings take effect in every tab, and last", async ({ page, device, host }) => {
  await seed(page, ["text"]);
  const other = await openApp(device, host.url);
  await page.getByRole("link", { name: "Settings" }).click();
  await page.getByLabel("Theme").selectOption("Dark");
  await page.getByLabel("Text size").selectOption("Large");
  await page.getByLabel("Week starts on").selectOption("Monday");
  await page.getByRole("button", { name: "Edit profile" }).click();
  await page.getByLabel("Name").fill("My desk");
  await page.keyboard.press("Enter");
  await expect(other.getByRole("complementary")).toContainText("My desk");
  await other.reload();
  await expect(other.locator("html")).toHaveCSS("background-color", "rgb(23, 22, 21)");
  await expect(bodies(other)).toHaveCSS("font-size", "18px");
  await expect(other.locator(".calendar-days > span")).toHaveText([..."MTWTFSS"]);
});

test("the Storage page counts, checks and compacts", async ({ page }) => {
  const [, { name }] = await seed(page, ["kept", "erased ".repeat(100_000)]);
  await page.evaluate((name) => fetch(`api/v1/${name}?erase=true`, { method: "DELETE" }).then(() => {}), name);
  await page.getByRole("link", { name: "Settings" }).click();
  await page.getByRole("link", { name: /^Storage / }).click();
  await expect(page.getByText(/^1 note, /)).toBeVisible();
  await page.getByRole("button", { name: "Compact now" }).click();
  await expect(page.getByText(/MB given back/)).toBeVisible();
  await page.getByRole("button", { name: "Check now" }).click();
  await expect(page.getByText("No damage found.")).toBeVisible();
  await seed(page, ["after"]);
  await page.reload();
  await expect(page.getByText(/^2 notes, /)).toBeVisible();
});
