import fc from "fast-check";
import { expect, test } from "vitest";
import { ColumnLayout, GAP, slotsBetween } from "../../src/ui/virtual/layout.ts";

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

test("the slots of a band are all found, however uneven the columns have grown", () => {
  const heights = fc.array(fc.nat(900), { maxLength: 60, size: "max" });
  fc.assert(
    fc.property(heights, heights, fc.integer({ min: 1, max: 4 }), fc.nat(9000), (first, later, columns, from) => {
      const { layout, place } = measured({ ...first }, columns);
      layout.settle(place());
      for (const [key, height] of Object.entries(later)) layout.measure(key, height);
      const arranged = layout.arrange(Object.keys(first), columns);
      const touching = arranged.slots.filter(({ top, bottom }) => bottom >= from && top <= from + 800);
      expect(slotsBetween(arranged, from, from + 800)).toEqual(touching);
    }),
  );
});
