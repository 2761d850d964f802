import { mkdir } from "node:fs/promises";
import sharp from "sharp";
import { expect, PHONE, readyOffline, richComposer, test } from "../e2e/support/fixtures.ts";
import { button } from "../e2e/support/transfer.ts";
import { goTo, row, showTree } from "../e2e/support/tree.ts";
import { furnish } from "./library.ts";

/** Draws the pictures of the README and the docs from the built app, in the system's font. */

const GAP = 24;
/** Of a screen that is empty further down. */
const TOP = { x: 0, y: 0, width: 1280, height: 512 };

const save = (image, name) => image.png({ palette: true, dither: 0, effort: 10 }).toFile(`docs/${name}.png`);

/** Once the text shows and two pictures in a row are alike. */
async function capture(page, text, clip) {
  await expect(page.getByRole("main").getByText(text).first()).toBeVisible();
  await page.mouse.move(0, 0);
  let picture = Buffer.alloc(0);
  async function isAtRest() {
    const before = picture;
    picture = await page.screenshot({ clip });
    return picture.equals(before);
  }
  await expect.poll(isAtRest, { intervals: [500] }).toBe(true);
  return picture;
}

test.beforeAll(() => mkdir("docs/pictures", { recursive: true }));

test("on a computer", async ({ page }) => {
  const names = await furnish(page);
  const draw = async (name, text, clip) => save(sharp(await capture(page, text, clip)), name);
  await readyOffline(page);
  await richComposer(page);
  await draw("screenshot", "This week");

  await showTree(page);
  await goTo(page, names["Raised beds"]);
  await expect(page.locator("img.drawing-picture[aria-busy=false]")).toBeVisible();
  await draw("pictures/drawing", "Save as SVG", TOP);
  await goTo(page, names.Books);
  await draw("pictures/board", "Middlemarch", TOP);
  await row(page, "Rail trip").press("ArrowRight");
  await goTo(page, names["Rail trip"]);
  await button(page, "Side panel").click();
  await draw("pictures/tree", "earplugs");
  await button(page, "Side panel").click();

  await page.emulateMedia({ colorScheme: "dark" });
  await goTo(page, names.Baking);
  await draw("pictures/relation-map", "leftovers");
});

test.describe(() => {
  test.use({ deviceOptions: PHONE });

  test("on a phone", async ({ page }) => {
    const names = await furnish(page);
    await expect(button(page, "More formatting")).toBeVisible();
    const pictures = [await capture(page, "This week")];
    await page.emulateMedia({ colorScheme: "dark" });
    await goTo(page, "?q=train");
    pictures.push(await capture(page, "Nine days"));
    await page.emulateMedia({ colorScheme: "light" });
    await goTo(page, names.Garden);
    pictures.push(await capture(page, "Runner beans"));
    await save(sharp(pictures, { join: { across: 3, shim: GAP, background: "#cfc8be" } }), "pictures/phone");
  });
});
