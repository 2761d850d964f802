import { bodies, card, cards, choose, expect, readyOffline, seed, storedContents, test } from "./support/fixtures.ts";
import { photo, store } from "./support/media.ts";

const RICH = [
  "Lunch $12 and taxi $30, user_order_item, $x^2$, a claim[^why] and [^a-z]",
  "> [!TIP] Mind this\n> Called out",
  "```js\nconst answer = 42;\n```",
  "```mermaid\nflowchart LR\n  A --> B\n```",
  "[^why]: Because.",
].join("\n\n");

test("footnotes, callouts, code, maths and diagrams are drawn, for the first time, offline", async ({
  page,
  device,
  host,
}) => {
  await device.context.grantPermissions(["clipboard-read", "clipboard-write"], { origin: host.origin });
  await readyOffline(page);
  await host.stop();
  const [{ name }] = await seed(page, [RICH]);
  await page.goto(`${host.url}#/${name}`);
  const note = bodies(page);
  await expect(note).toContainText("Lunch $12 and taxi $30, user_order_item,");
  await expect(note).toContainText("and [^a-z]");
  await expect(note.locator(".katex")).toHaveCount(1);
  await expect(note.locator("[data-callout=tip] > p")).toHaveText(["Mind this", "Called out"]);
  await expect(note.locator(".hljs-keyword")).toHaveText("const");
  await expect
    .poll(() => note.getByRole("img", { name: /^Diagram/ }).evaluate((image) => image.naturalWidth), {
      timeout: 40_000,
    })
    .toBeGreaterThan(0);
  await note.getByRole("link", { name: "Footnote 1" }).click();
  await expect(note.getByTitle("Back to the text")).toBeFocused();
  await note.getByRole("button", { name: "Copy code" }).click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe("const answer = 42;");
});

test("maths and diagrams cannot link, restyle, fetch or loop", async ({ page, host }) => {
  const [{ name }] = await seed(page, [
    [
      String.raw`$\href{javascript:alert(1)}{x}$ $\def\a{\a\a}\a$ $\rule{9999em}{9999em}$`,
      `\`\`\`mermaid\n%%{init: {"themeCSS": "} body { display: none } a { background: url(${host.origin}/leak) }"}}%%\nflowchart LR\nA["<img src='${host.origin}/leak' onerror='top.hit=1'>"]\nclick A "javascript:top.hit=1"\n\`\`\``,
      "```mermaid\nnot a diagram\n```",
    ].join("\n\n"),
  ]);
  await page.goto(`${host.url}#/${name}`);
  await expect(bodies(page).locator(".error").last()).toContainText("not a diagram", { timeout: 40_000 });
  await expect(bodies(page).locator("a, style, script")).toHaveCount(0);
  expect((await bodies(page).boundingBox()).height).toBeLessThan(2000);
  expect([await page.evaluate(() => window.hit), host.requests.includes("/leak")]).toEqual([undefined, false]);
});

test("on a phone a wide diagram stays readable and scrolls sideways; on paper it fits", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await seed(page, [
    "```mermaid\nflowchart LR\n  Wake --> Wash --> Dress --> Breakfast --> Travel --> Work --> Home\n```",
  ]);
  const image = bodies(page).getByRole("img", { name: /^Diagram/ });
  await expect(image).toBeVisible({ timeout: 40_000 });
  const shownWidth = async () => (await image.boundingBox()).width;
  expect(await shownWidth()).toBeGreaterThan(0.69 * Number(await image.getAttribute("width")));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  await page.locator(".diagram").press("ArrowRight");
  await expect.poll(() => page.locator(".diagram").evaluate(({ scrollLeft }) => scrollLeft)).toBeGreaterThan(0);
  await page.emulateMedia({ media: "print" });
  expect(await shownWidth()).toBeLessThanOrEqual(390);
});

test("text that Markdown would swallow is shown", async ({ page }) => {
  const notes = ["[TODO]: groceries", "<!-- only a comment -->", "<!-- never closed", "if a<b and c>d then"];
  await seed(page, notes);
  await expect(bodies(page)).toHaveText(notes.toReversed());
});

test("ticking a box changes only that task, and the card stays expanded and in place", async ({ page }) => {
  const text = (mark) => `${"filler\n\n".repeat(30)}\`\`\`\n- [ ] sample\n\`\`\`\n- [${mark}] real`;
  await seed(page, [text(" "), "newer"]);
  await page.getByRole("button", { name: "Show more" }).click();
  const box = page.getByRole("checkbox", { name: "real" });
  await box.scrollIntoViewIfNeeded();
  await expect(page.getByRole("button", { name: "Copy code" })).toBeAttached();
  const place = await box.boundingBox();
  await box.check();
  await expect.poll(() => storedContents(page)).toEqual(["newer", text("x")]);
  await expect(box).toHaveAttribute("checked");
  await expect(box).toBeFocused();
  await expect(page.getByRole("button", { name: "Show less" })).toBeVisible();
  expect(await box.boundingBox()).toEqual(place);
});

test("a very long note is drawn to its end, and its last task can be ticked", async ({ page, host }) => {
  const [{ name }] = await seed(page, [
    Array.from({ length: 2500 }, (_, index) => `- [ ] task number ${index}`).join("\n"),
  ]);
  await page.goto(`${host.url}#/${name}`);
  await page.locator("[data-task='2499']").dispatchEvent("click");
  await expect.poll(async () => (await storedContents(page))[0].match(/\[x\].*/g)).toEqual(["[x] task number 2499"]);
});

test("masonry fills the shortest column, keeps columns as images load, and keeps the DOM bounded", async ({
  page,
  host,
}) => {
  host.overrides.set("/late.jpg", { type: "image/jpeg", body: (await photo(page, "late")).buffer });
  const release = host.hold(/late/);
  const filler = Array.from({ length: 120 }, (_, index) => `filler ${index}`);
  await seed(page, [
    ...filler,
    "fifth",
    "fourth",
    `third${"\nmore".repeat(3)}`,
    `second ![](${host.origin}/late.jpg)`,
    `first${"\nmore".repeat(9)}`,
  ]);
  await page.getByRole("button", { name: "List options" }).click();
  await page.getByRole("menuitem", { name: "Masonry layout" }).click();
  const boxes = () =>
    Promise.all(["first", "second", "third", "fourth", "fifth"].map((text) => card(page, text).boundingBox()));
  const columns = async () => (await boxes()).map(({ x }, _, all) => all.findIndex((box) => box.x === x));
  await expect.poll(columns).toEqual([0, 1, 2, 1, 2]);
  release();
  await expect.poll(async () => (await boxes())[1].height).toBeGreaterThan(200);
  await expect
    .poll(async () => {
      const [, second, , fourth] = await boxes();
      return Math.round(fourth.y - second.y - second.height);
    })
    .toBe(12);
  expect(await columns()).toEqual([0, 1, 2, 1, 2]);
  await expect
    .poll(() => page.keyboard.press("End").then(() => card(page, "filler 0").count()), { intervals: [100] })
    .toBe(1);
  expect(await cards(page).count()).toBeLessThan(70);
});

test("printing gives the whole note, with its pictures and without the app", async ({ page }) => {
  const [{ name }] = await seed(page, [`${"A line.\n\n".repeat(80)}$x^2$ the end`]);
  await store(page, await photo(page, "a.jpg"), name);
  await page.evaluate(() => {
    window.printed = new Promise((resolve) => {
      window.print = () =>
        resolve([document.querySelectorAll(".katex").length, document.querySelector("article img").complete]);
    });
  });
  await expect(cards(page).getByRole("img")).toBeAttached();
  await choose(cards(page), "Print");
  expect(await page.evaluate(() => window.printed)).toEqual([1, true]);
  await page.emulateMedia({ media: "print", colorScheme: "dark" });
  await expect(page.getByRole("navigation").or(page.getByRole("button", { name: "Edit" }))).toHaveCount(0);
  await expect(bodies(page)).toHaveCSS("color", "rgb(33, 29, 25)");
  expect(String(await page.pdf()).match(/\/Type \/Page\b/g).length).toBeGreaterThan(2);
});
