import axe from "axe-core";
import { expect } from "./fixtures.ts";

/** The other rules give the same result in any colours. */
const COLOUR_RULES = ["color-contrast", "link-in-text-block"];

/** Fails on anything that axe's default rules find, in light and in dark. */
export async function expectAccessible(page) {
  if (!(await page.evaluate(() => !!window.axe))) await page.evaluate(axe.source);
  for (const [colorScheme, runOnly] of [["dark", COLOUR_RULES], ["light"]]) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const problems = await page.evaluate(async (runOnly) => {
      // Describing each element that passes takes longer than checking it.
      const { violations } = await window.axe.run({ iframes: false, resultTypes: ["violations"], runOnly });
      return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
    }, runOnly);
    expect.soft(problems).toEqual([]);
  }
}
