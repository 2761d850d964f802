import { expectAccessible } from "./support/axe.ts";
import { cards, expect, seed, test } from "./support/fixtures.ts";

test("the main screens pass axe", async ({ page }) => {
  await expectAccessible(page);
  await seed(page, ["# Plans\n- [x] pack #trip/japan\n\n> quoted `code` [link](https://example.org)", "second"]);
  await page.getByRole("searchbox").fill("pack");
  await expect(cards(page)).toHaveCount(1);
  await page.getByRole("button", { name: "More actions" }).click();
  await expectAccessible(page);
  await page.getByRole("link", { name: "Settings" }).click();
  await expect(page.getByRole("button", { name: "Check now" })).toBeVisible();
  await expectAccessible(page);
});
