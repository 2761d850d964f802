import { once } from "node:events";
import { createServer } from "node:http";
import { expectAccessible } from "./support/axe.ts";
import { api, test as base, devtools, expect, PHONE } from "./support/fixtures.ts";
import { button } from "./support/transfer.ts";
import { goTo, plant } from "./support/tree.ts";

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  tiles: async ({}, use) => {
    const referrers = [];
    const server = createServer(({ headers }, response) => {
      referrers.push(headers.referer);
      response.writeHead(200, { "Content-Type": "image/svg+xml", "Cache-Control": "no-store" });
      response.end('<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>');
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    await use({ referrers, host: `127.0.0.1:${server.address().port}` });
    server.closeAllConnections();
    server.close();
  },
});

const at = (latitude, longitude, placeholder = "") => ({ location: { latitude, longitude, placeholder } });
const mapOf = (page) => page.getByRole("region", { name: "Map", exact: true });

async function setSource(page, template) {
  await button(page, "Change the source…").click();
  await page.getByLabel("Address of the tiles").fill(template);
  await page.getByLabel("Attribution").fill("<b>Our</b> survey");
  await button(page, "Save").click();
}

test("tiles load only from a source that was agreed to, and pins show without them", async ({ page, host, tiles }) => {
  const foreign = [];
  page.on(
    "request",
    (request) =>
      request.url().startsWith("http") && !request.url().startsWith(host.origin) && foreign.push(request.url()),
  );
  const names = await plant(page, {
    Trips: ["root", {}, { viewType: "map" }],
    "<i>Oslo</i>": ["Trips", at(59.9, 10.7)],
  });
  const pin = button(mapOf(page), "<i>Oslo</i>");
  await goTo(page, names.Trips);
  await expect(pin).toHaveText("<i>Oslo</i>");
  await expect(page.getByText("tiles from tile.openstreetmap.org")).toBeVisible();

  await setSource(page, `http://${tiles.host}/{z}.png`);
  await expect(page.getByRole("alert")).toContainText("{z}/{x}/{y}");
  await button(page, "Cancel").click();
  await setSource(page, `http://${tiles.host}/{z}/{x}/{y}.png`);
  await expect(page.getByText(`tiles from ${tiles.host}`)).toBeVisible();
  expect(foreign).toEqual([]);

  await button(page, "Load the tiles").click();
  await expect(mapOf(page).locator("img").first()).toBeVisible();
  await expect(page.getByText("<b>Our</b> survey")).toBeVisible();
  expect(new Set(tiles.referrers)).toEqual(new Set([`${host.origin}/`]));

  await page.reload();
  await expect(mapOf(page).locator("img").first()).toBeVisible();
  await page.context().setOffline(true);
  await button(page, "Zoom out").click();
  await expect(page.getByText(`No tiles arrive from ${tiles.host}`)).toBeVisible();
  await expect(pin).toBeVisible();
  await expect(mapOf(page).getByText(/^\d+ k?m$/)).toBeVisible();
  await page.context().setOffline(false);

  await setSource(page, `http://${tiles.host}/other/{z}/{x}/{y}.png`);
  await expect(button(page, "Load the tiles")).toBeVisible();
  expect(foreign.filter((url) => !url.includes(tiles.host) || url.includes("other"))).toEqual([]);
  await button(page, "Load the tiles").click();
  await button(page, "Stop loading tiles").click();
  await page.reload();
  await expect(pin).toBeVisible();
  await expect(mapOf(page).locator("img")).toHaveCount(0);
});

test("notes are placed, moved, clustered and opened on a map", async ({ page }) => {
  const names = await plant(page, { Trips: ["root"], Lima: ["Trips"] });
  const [map, lima] = [mapOf(page), button(mapOf(page), "Lima")];
  const place = async () => (await api(page, "GET", names.Lima)).location;
  await goTo(page, names.Trips);
  await button(page, "Map").click();
  await expect(page.getByText("No note here has a place yet")).toBeVisible();
  await button(page, "Place a note").click();
  await button(page.getByRole("dialog"), "Lima").click();
  await expect(map).toBeFocused();
  await page.keyboard.press("Enter");
  await expect.poll(async () => Math.round((await place())?.latitude)).toBe(20);

  await lima.press("Enter");
  await expect(map.getByRole("link", { name: "Lima" })).toBeFocused();
  await expectAccessible(page);
  await button(map, "Move").click();
  await expect(map).toBeFocused();
  await map.click({ position: { x: 350, y: 300 } });
  await expect.poll(async () => (await place()).longitude).toBeLessThan(-50);
  await button(page, "Undo").last().click();
  await expect.poll(async () => Math.round((await place()).latitude)).toBe(20);

  const cafes = Array.from({ length: 8 }, (_, index) => [`Cafe ${index}`, at(50, 8 + index / 10)]);
  for (const [title, fields] of cafes) await api(page, "POST", `memos?fileUnder=${names.Trips}`, { title, ...fields });
  await button(map, "Cafe 0 and 7 more notes").click();
  await button(map, "Cafe 4").click();
  await map.getByRole("link", { name: "Cafe 4" }).click();
  await expect(page.getByRole("textbox", { name: "Title" })).toHaveValue("Cafe 4");
});

const TALK = {
  Talk: ["root", {}, { viewType: "presentation" }],
  Hello: ["Talk", { content: "Some **words**" }],
  Long: ["Talk", { content: `${"Line\n\n".repeat(14)}The end` }],
  Source: ["Talk", { type: "CODE", content: "# not a heading" }],
  Ideas: ["Talk", { type: "MIND_MAP", content: "- One\n- Two" }],
};

test("children are presented by keys, in order, whatever their type", async ({ page }) => {
  const names = await plant(page, TALK);
  await goTo(page, names.Talk);
  await button(page, "Present").click();
  const deck = page.getByRole("dialog", { name: "Presentation" });
  await expect(deck.getByRole("strong")).toHaveText("words");
  await expect(deck.getByRole("status")).toHaveText("1 of 4");
  await expectAccessible(page);

  await page.keyboard.press("Space");
  await expect(deck.getByText("The end")).not.toBeInViewport();
  await page.keyboard.press("Space");
  await expect(deck.getByText("The end")).toBeInViewport();
  await page.keyboard.press("ArrowRight");
  await expect(deck.getByRole("code")).toHaveText("# not a heading");
  await button(deck, "Next slide").click();
  await expect(deck.getByRole("group", { name: "Mind map" })).toContainText("Two");
  await page.keyboard.press("Delete");
  await page.keyboard.press("Home");
  await expect(deck.getByRole("status")).toHaveText("1 of 4");
  await page.keyboard.press("Escape");
  await expect(deck).toBeHidden();
  await expect(button(page, "Present")).toBeFocused();
  expect((await api(page, "GET", names.Talk)).state).toBe("NORMAL");
});

test.describe("on a phone", () => {
  test.use({ deviceOptions: PHONE });

  test("the views fit the header, and slides are swiped", async ({ page }) => {
    await goTo(page, (await plant(page, TALK)).Talk);
    await expect(button(page, "Present")).toBeVisible();
    for (const control of await page.locator(".collection > header button").all()) {
      const { x, width, height } = await control.boundingBox();
      expect([x >= 0 && x + width <= 390, Math.min(width, height)]).toEqual([true, 44]);
    }
    await expectAccessible(page);
    await button(page, "Present from slide 2: Long").tap();
    const counter = page.getByRole("dialog").getByRole("status");
    await expect(counter).toHaveText("2 of 4");
    const touch = await devtools(page);
    for (const [type, x] of [["touchStart", 80], ["touchMove", 200], ["touchMove", 300], ["touchEnd"]])
      await touch.send("Input.dispatchTouchEvent", { type, touchPoints: x ? [{ x, y: 300 }] : [] });
    await expect(counter).toHaveText("1 of 4");
    await button(page, "End the presentation").click();
    await expect(counter).toBeHidden();
  });
});
