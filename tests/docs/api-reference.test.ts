import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { REFERENCE_PATH, renderReference } from "../../scripts/api-reference/page.mjs";
import { ROUTES } from "../../worker/contract/routes/index.ts";

const reference = renderReference();

test("the API reference is up to date. If it is not, run `npm run api-reference`", () => {
  expect(readFileSync(REFERENCE_PATH, "utf8")).toBe(reference);
});

test("the API reference has every route", () => {
  const missing = Object.keys(ROUTES).filter((key) => !reference.includes(`### \`${key}\`\n`));
  expect(missing).toEqual([]);
});
