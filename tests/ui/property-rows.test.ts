import { expect, test } from "vitest";
import { propertyRows } from "../../src/notes/card/property-rows.ts";

test("front matter reads as one line for each key that has a value", () => {
  const yaml = `# a comment
author:
  - "[[Ursula Le Guin]]"
  - Another
url: https://example.org/a:b
empty:
none: []
summary: >
  Two
  lines
'odd key': 1
`;
  expect(propertyRows(yaml)).toEqual([
    ["author", "Ursula Le Guin, Another"],
    ["url", "https://example.org/a:b"],
    ["summary", "Two lines"],
    ["odd key", "1"],
  ]);
});
