import { expectAccessible } from "./support/axe.ts";
import { bodies, cards, expect, openApp, PHONE, seed, test, write } from "./support/fixtures.ts";
import { startHost } from "./support/host.ts";
import { photo, store } from "./support/media.ts";
import { press } from "./support/server.ts";

const notice = (page) => page.locator(".safekeeping");

/** A tab of a browser that has promised nothing. An installed iPhone app has the promise. */
async function openUnpromised(device, url, { isIphone = false, isInstalled = false } = {}) {
  const page = await device.context.newPage();
  await page.addInitScript(
    ([isIphone, isInstalled]) => {
      window.isPromised = isInstalled;
      if (isIphone) {
        Object.defineProperties(navigator, { vendor: { value: "Apple Computer, Inc." }, maxTouchPoints: { value: 5 } });
      }
      const match = matchMedia;
      window.matchMedia = (query) => match(isInstalled && query.includes("standalone") ? "all" : query);
    },
    [isIphone, isInstalled],
  );
  await page.goto(url);
  await expect(page.getByRole("main")).toBeVisible();
  return page;
}

test("the browser's offer to install is kept for the first note, and installing ends the notice", async ({
  device,
  host,
}) => {
  const page = await openUnpromised(device, host.url);
  const isBannerKeptAway = await page.evaluate(() => {
    const offer = new Event("beforeinstallprompt", { cancelable: true });
    offer.prompt = async () => {
      window.isPromised = true;
      dispatchEvent(new Event("appinstalled"));
    };
    return !dispatchEvent(offer);
  });
  expect(isBannerKeptAway).toBe(true);
  await write(page, "Something to lose");
  await expect(notice(page)).toContainText("runs out of space");
  await press(page, "Install to keep them");
  await expect(notice(page)).toBeHidden();
});

test("the notice comes into view without moving a note, and covers no editor", async ({ device, host }) => {
  const page = await openApp(device, host.url);
  await seed(
    page,
    Array.from({ length: 12 }, (_, index) => `Note ${index}`),
  );
  await page.reload();
  await expect(bodies(page).first()).toBeVisible();
  const topOfList = () =>
    bodies(page)
      .first()
      .evaluate((body) => body.getBoundingClientRect().top);
  const before = await topOfList();
  await page.evaluate(() => {
    window.isPromised = false;
    dispatchEvent(new Event("focus"));
  });
  await expect(notice(page)).toBeInViewport({ ratio: 1 });
  expect(await topOfList()).toBe(before);

  await press(cards(page).first(), "Edit");
  await expect(notice(page)).not.toBeInViewport();
});

test.describe("on an iPhone", () => {
  test.use({ deviceOptions: PHONE });

  test("the tab and the empty app lead through the move, and a second move doubles nothing", async ({
    device,
    host,
  }) => {
    const tab = await openUnpromised(device, host.url, { isIphone: true });
    const [note] = await seed(tab, ["Written in Safari"]);
    await store(tab, await photo(tab, "view.jpg"), note.name);
    await expect(notice(tab)).toContainText("after a week without a visit");
    await expectAccessible(tab);

    async function exportFromTab(action) {
      await tab.bringToFront();
      await press(tab, action);
      const download = tab.waitForEvent("download");
      await press(tab, "Export");
      await expect(tab.getByText("Done. Look for the file")).toBeVisible();
      const path = test.info().outputPath(`${action}.zip`);
      await (await download).saveAs(path);
      await press(tab, "I have moved");
      await expect(notice(tab)).toContainText("Your notes have moved to the app");
      return path;
    }

    async function importIntoApp(path, texts) {
      const chooser = app.waitForEvent("filechooser");
      await press(app, "Choose the file");
      await (await chooser).setFiles(path);
      await expect(app).toHaveURL(/settings\/backup$/);
      await app.evaluate(() => location.assign("#/"));
      await expect(bodies(app)).toHaveText(texts);
    }

    const first = await exportFromTab("Show me how");
    // Another origin, since the installed app has a store of its own.
    const appHost = await startHost();
    const app = await openUnpromised(device, appHost.url, { isIphone: true, isInstalled: true });
    await press(app, "Show me how");
    await expect(app.getByRole("heading", { name: "Choose the file here" })).toBeVisible();
    await expectAccessible(app);
    await importIntoApp(first, ["Written in Safari"]);
    await expect(app.getByRole("img", { name: "view.jpg" })).toBeVisible();
    await expect(notice(app)).toBeHidden();

    await seed(tab, ["Written there by mistake"]);
    const second = await exportFromTab("Move them again");
    await app.evaluate(() => location.assign("#/settings"));
    await app.getByRole("link", { name: "Bring your notes" }).click();
    await importIntoApp(second, ["Written there by mistake", "Written in Safari"]);
    await appHost.stop();
  });
});
