import { api, bodies, composer, expect, test, write } from "./support/fixtures.ts";

async function openWith(device, url, script, value) {
  const page = await device.context.newPage();
  await page.addInitScript(script, value);
  await page.goto(url);
  return page;
}

test("a browser that lacks an API is told what it needs, and can still reach its export", async ({ device, host }) => {
  const page = await openWith(device, host.url, () => delete Map.groupBy);
  await expect(page.getByRole("heading")).toHaveText("Satchel needs a newer browser");
  await expect(page.getByRole("alert")).toContainText("Safari and iOS 17.4");
  expect(await page.evaluate(() => navigator.serviceWorker.getRegistrations())).toEqual([]);
  await page.getByRole("link", { name: "Try to export them anyway" }).click();
  await expect(page.getByRole("button", { name: "Export", exact: true })).toBeVisible();
});

test("so is one that cannot run the app's script at all, in its language", async ({ device, host }) => {
  const page = await device.context.newPage();
  await page.route("**/*.js", (route) => route.abort());
  await page.addInitScript(() => {
    delete URL.canParse;
    Object.defineProperty(navigator, "language", { value: "de-AT" });
  });
  await page.goto(host.url);
  await expect(page.getByRole("heading")).toHaveText("Satchel braucht einen neueren Browser");
});

test("it starts whatever the browser gives as its language", async ({ device, host }) => {
  const page = await openWith(device, host.url, () => {
    const language = sessionStorage.getItem("language") ?? "C";
    Object.defineProperties(navigator, { language: { value: language }, languages: { value: [language] } });
  });
  await write(page, "A note");
  await expect(bodies(page)).toHaveText(["A note"]);
  for (const language of ["", "en-US.UTF-8"]) {
    await page.evaluate((language) => sessionStorage.setItem("language", language), language);
    await page.reload();
    await expect(bodies(page)).toHaveText(["A note"]);
    await expect(composer(page)).toBeVisible();
  }
});

test("without field-sizing, a title shows all its lines as it is typed and as the window narrows", async ({
  device,
  host,
}) => {
  const page = await openWith(device, host.url, () => {
    CSS.supports = () => false;
  });
  await page.addStyleTag({ content: "textarea { field-sizing: fixed !important }" });
  await expect(composer(page)).toBeVisible();
  const note = await api(page, "POST", "memos?fileUnder=root", { title: "A long title that goes on ".repeat(4) });
  await page.evaluate((name) => location.assign(`#/${name}`), note.name);
  const title = page.getByRole("textbox", { name: "Title", exact: true });
  const hidden = () => title.evaluate((field) => field.scrollHeight - field.clientHeight);
  const height = () => title.evaluate((field) => field.clientHeight);
  await expect.poll(hidden).toBe(0);
  const wide = await height();

  await page.setViewportSize({ width: 390, height: 800 });
  await expect.poll(hidden).toBe(0);
  expect(await height()).toBeGreaterThan(wide);
  await title.fill("Short");
  await expect.poll(height).toBeLessThan(wide);
});
