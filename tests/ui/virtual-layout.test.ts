import { expect, test } from "vitest";
import { ColumnLayout, GAP } from "../../src/ui/virtual/layout.ts";

function measured(heights, columns) {
  const [layout, keys] = [new ColumnLayout(), Object.keys(heights)];
  layout.arrange(keys, columns);
  for (const key of keys) layout.measure(key, heights[key]);
  return { layout, place: () => layout.arrange(keys, columns).slots };
}

test("each item goes to the shortest column", () => {
  const { place } = measured({ a: 300, b: 100, c: 100, d: 100, e: 50 }, 2);
  expect(place().map(({ column }) => column)).toEqual([0, 1, 1, 1, 0]);
  expect(place()[4].top).toBe(300 + GAP);
});

test("an item that grows moves those below it down, never across", () => {
  const { layout, place } = measured({ a: 300, b: 100, c: 100 }, 2);
  layout.settle(place());
  layout.measure("b", 900);
  expect(place()[2]).toMatchObject({ column: 1, top: 900 + GAP });
});
