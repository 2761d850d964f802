import { PASSWORD } from "../api/support/client.ts";
import { expectAccessible } from "./support/axe.ts";
import { api, card, choose, expect, openApp, readyOffline, seed, test } from "./support/fixtures.ts";
import { startHost } from "./support/host.ts";
import { fillIn, test as serverTest } from "./support/server.ts";
import { button, downloadBy } from "./support/transfer.ts";
import { goTo, plant } from "./support/tree.ts";

const centreOf = async (locator) => {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
};

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

const undo = (page, message) => button(page.getByRole("status").filter({ hasText: message }), "Undo").click();

test("a mind map previews its outline, folds, pans, zooms, links and is saved", async ({ page }) => {
  const names = await plant(page, { Rome: [undefined], Trip: ["root", { type: "MIND_MAP" }] });
  await goTo(page, names.Trip);
  await button(page, "Write an outline").click();
  const editor = page.getByRole("textbox", { name: "Edit note" });
  await expect(editor).toHaveClass(/cm-content/);
  await editor.fill(`## Sights\n- See [[Rome]]\n- a<b & ${"long words ".repeat(6)}\n## Food\n- Pasta`);
  await expect(page.getByRole("region", { name: "Preview" }).getByText("Pasta")).toBeVisible();
  await button(page, "Done").click();
  await expect(editor).toBeHidden();

  const map = page.getByRole("group", { name: "Mind map" });
  const fold = button(map, "Branches of Food");
  await expect(map.getByRole("link", { name: "Rome" })).toHaveAttribute("href", `#/${names.Rome}`);
  await expectAccessible(page);
  const [x, y] = await centreOf(fold);
  await fold.press("Enter");
  await expect(map.getByText("Pasta")).toBeHidden();
  await expect.poll(() => centreOf(fold)).toEqual([x, y]);
  await drag(page, [x, y], [x + 50, y + 30]);
  await expect.poll(() => centreOf(fold)).toEqual([x + 50, y + 30]);
  await expect(fold).toHaveAttribute("aria-expanded", "false");
  await map.press("+");
  await expect.poll(async () => (await fold.boundingBox()).height).toBeGreaterThan(40);
  await button(page, "Fit to the frame").click();
  await expect.poll(async () => (await fold.boundingBox()).height).toBe(32);

  const { name, buffer } = await downloadBy(button(page, "Save as SVG"));
  const lines = await page.evaluate(
    (svg) =>
      [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text")].map(
        (line) => line.textContent,
      ),
    String(buffer),
  );
  expect([name, lines.slice(0, 3), lines.at(-1)]).toEqual(["Trip.svg", ["Trip", "Sights", "See Rome"], "Food"]);
  expect(lines.slice(3, -1).join("")).toBe(`a<b & ${"long words ".repeat(6).trim()}`);
  expect(lines.length).toBeGreaterThan(5);
  await map.getByRole("link", { name: "Rome" }).click();
  await expect(page).toHaveURL(new RegExp(names.Rome));
});

test("any note shows as a mind map, and a huge one in steps", async ({ page }) => {
  const items = Array.from({ length: 3000 }, (_, index) => `- Item ${index}\n  - Detail`);
  const [{ name }] = await seed(page, [`# Stock\n${items.join("\n")}`]);
  await choose(card(page, "Stock"), "Show as mind map");
  const map = page.getByRole("dialog").getByRole("group", { name: "Mind map" });
  await button(map, "2,950 more branches").press("Enter");
  await expect(map.getByText(/^Item/)).toHaveCount(100);
  expect((await api(page, "GET", name)).type).toBe("MARKDOWN");
});

test("a relation map adds, moves and removes boxes, and its arrows are relations", async ({ page }) => {
  const names = await plant(page, {
    Ann: [undefined],
    Family: ["root", { type: "RELATION_MAP", content: "Our *tree*." }],
  });
  const text = async () => (await api(page, "GET", names.Family)).content;
  const relations = async () =>
    (await api(page, "GET", names.Ann)).attributes.map(({ key, target }) => `${key} ${target.label}`);
  const [map, dialog] = [page.getByRole("group", { name: "Relation map" }), page.getByRole("dialog")];
  const [ann, bob] = [button(map, "Ann"), button(map, "Bob")];
  await goTo(page, names.Family);
  await button(page, "Add a note").click();
  await button(dialog, "Ann").click();
  await expect(ann).toBeVisible();
  await button(page.getByRole("article"), "New note").click();
  await dialog.getByLabel("Title").fill("Bob");
  await button(dialog, "Create").click();
  await expect(bob).toBeVisible();

  const [x, y] = await centreOf(ann);
  await drag(page, [x, y], [x - 200, y - 40]);
  await expect.poll(text).toContain(`Our *tree*.\n- [[${names.Ann}]] -200, -40\n- [[memos/`);
  await undo(page, "Box moved");
  await expect.poll(text).toContain(`[[${names.Ann}]] 0, 0\n`);
  await ann.press("ArrowLeft");
  await expect.poll(text).toContain(`[[${names.Ann}]] -20, 0\n`);

  await ann.hover();
  await drag(page, await centreOf(map.getByTitle("Drag to another box").first()), await centreOf(bob));
  await dialog.getByLabel("Name").fill("sister of");
  await page.keyboard.press("Enter");
  await button(map, "sister of: from “Ann” to “Bob”").press("Enter");
  await dialog.getByLabel("Name").fill("twin of");
  await page.keyboard.press("Enter");
  await expect.poll(relations).toEqual(["twin of Bob"]);

  await ann.press("Enter");
  await expect(button(map, "Open")).toBeVisible();
  await expectAccessible(page);
  await button(map, "Draw an arrow").press("Enter");
  await ann.press("Enter");
  await dialog.getByLabel("Name").fill("trusts");
  await page.keyboard.press("Enter");
  await button(map, "trusts: from “Ann” to “Ann”").press("Delete");
  await expect.poll(relations).toEqual(["twin of Bob"]);

  await bob.press("Delete");
  await expect.poll(text).not.toContain("Bob");
  await undo(page, "Removed from the map");
  await expect(button(map, "twin of: from “Ann” to “Bob”")).toBeVisible();
  await api(page, "DELETE", names.Ann);
  await expect(button(map, "Ann In the trash")).toBeVisible();
  await api(page, "DELETE", `${names.Ann}?erase=true`);
  await expect(button(map, "A deleted note Not found")).toBeVisible();

  await goTo(page, "?q=family");
  await card(page, "Family").getByRole("link", { name: "Open the relation map" }).click();
  await bob.dblclick();
  await expect(page.getByRole("textbox", { name: "Title" })).toHaveValue("Bob");
});

/** It reports what it can reach, and tries to take the app elsewhere. */
const SITE = `<!doctype html><title>Site</title><body><script>
  const tries = (act) => { try { act(); return "allowed"; } catch { return "refused"; } };
  const results = [() => localStorage.length, () => top.document, () => top.location.assign("/blank"), () => parent.location.assign("/blank")];
  document.body.textContent = [origin, "[" + document.referrer + "]", ...results.map(tries)].join(" ");
</script>`;
const CONFINED = "null [] refused refused refused refused";

const siteTest = serverTest.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  site: async ({}, use) => {
    const site = await startHost();
    site.overrides.set("/site", { type: "text/html", body: SITE });
    await use({ ...site, page: `${site.origin}/site`, load: `Load the page from ${new URL(site.origin).host}` });
    await site.stop();
  },
});
const framed = (page) => page.frameLocator(".web-page iframe").frameLocator("iframe").locator("body");

siteTest("a web page loads on request, confined, through a frame that is stored offline", async ({ device, site }) => {
  const host = await startHost({ base: "/notes/" });
  const page = await openApp(device, host.url);
  const { Guide } = await plant(page, { Guide: ["root", { type: "WEB_PAGE", content: "Worth *reading*." }] });
  await goTo(page, Guide);
  await page.getByLabel("Address").fill("javascript:alert(1)");
  await button(page, "Save").click();
  await expect(page.getByRole("alert")).toContainText("That is not a web address");
  await page.getByLabel("Address").fill(site.page);
  await button(page, "Save").click();
  await expect(page.getByRole("link", { name: "Open in a new tab" })).toHaveAttribute("href", site.page);
  await expect(page.getByRole("emphasis")).toHaveText("reading");
  await expectAccessible(page);
  await page.context().setOffline(true);
  await expect(page.getByText("You are offline")).toBeVisible();
  await page.context().setOffline(false);

  await readyOffline(page);
  await host.stop();
  expect(site.requests).toEqual([]);
  await button(page, site.load).click();
  await expect(framed(page)).toHaveText(CONFINED);

  await api(page, "PATCH", Guide, { content: `${site.origin}/other` });
  await expect(button(page, site.load)).toBeVisible();
  expect(site.requests).toEqual(["/site"]);
});

siteTest(
  "a page never has the app's origin, and only the app gives the frame an address",
  async ({ page, host, site }) => {
    host.overrides.set("/site", { type: "text/html", body: SITE });
    site.overrides.set("/away", { type: "text/html", body: `<script>location = "${host.origin}/site"</script>` });
    for (const content of [`${host.origin}/site`, `${site.origin}/away`]) {
      const [{ name }] = await seed(page, [{ type: "WEB_PAGE", content }]);
      await goTo(page, name);
      await button(page, `Load the page from ${new URL(content).host}`).click();
      await expect(framed(page)).toHaveText(/^null \S+( refused){4}$/);
    }

    // As a widget that has sent its own frame there, and to which the app goes on posting.
    await page.evaluate(async (webPage) => {
      const frame = Object.assign(document.createElement("iframe"), { name: "widget", sandbox: "allow-scripts" });
      frame.src = `web-frame.html?${webPage}#${webPage}`;
      await new Promise((resolve) => document.body.appendChild(frame).addEventListener("load", resolve));
    }, site.page);
    const widget = page.frame("widget");
    await widget.evaluate(() => {
      window.heard = new Promise((resolve) => window.addEventListener("message", () => resolve()));
    });
    await page.evaluate((webPage) => window.frames.widget.postMessage({ webPage }, "*"), site.page);
    expect(await widget.evaluate(() => window.heard.then(() => window.length))).toBe(0);
    expect(site.requests).toEqual(["/away"]);
  },
);

siteTest("a web page loads under a server's policy", async ({ device, server, site }) => {
  const page = await device.open(server.origin);
  await fillIn(page, { Username: "ann", Password: PASSWORD });
  await button(page, "Create account").click();
  await button(page, "Tree").click();
  await button(page, "Tree actions").click();
  await page.getByRole("menuitem", { name: "New of a type or template…" }).click();
  await page.getByLabel("Type or template").selectOption({ label: "Web page" });
  await button(page, "Create").click();
  await page.getByLabel("Address").fill(site.page);
  await button(page, "Save").click();
  await button(page, site.load).click();
  await expect(framed(page)).toHaveText(CONFINED);
});

test("a map is a picture in an embed and in its history, and the palette starts one", async ({ page }) => {
  const [, map] = await seed(page, [
    { title: "Ann" },
    { title: "People", type: "RELATION_MAP", content: "- [[Ann]] 0, 70" },
  ]);
  await api(page, "PATCH", map.name, { content: "- [[Ann]] 30, 90" });
  await page.keyboard.press("Control+k");
  await page.getByRole("combobox").fill("new mind map");
  await page.keyboard.press("Enter");
  await page.getByRole("textbox", { name: "Edit note" }).fill("# Garden\n- Leek");
  await button(page, "Done").click();
  const [host] = await seed(page, ["![[People]]\n\n![[Garden]]"]);
  await goTo(page, host.name);
  await expect(page.locator(".embed").getByRole("link", { name: /^Open the (relation|mind) map/ })).toHaveCount(2);
  await expect(page.locator(".embed")).toHaveText([/^Ann Open/, /Garden.*Leek/]);
  await goTo(page, map.name);
  await choose(card(page, "People"), "History");
  await expect(page.locator(".history-text")).toHaveText(/^Ann Open/);
});
