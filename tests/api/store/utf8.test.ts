import fc from "fast-check";
import { expect, test } from "vitest";
import { fromUtf8, readUtf8, utf8 } from "../../../worker/core/bytes/utf8.ts";

const SEEDED = { seed: 8, numRuns: 3000 };
const EDGE_POINTS = [
  0, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xfeff, 0xffff, 0x10000, 0x10ffff,
];
const EDGE_BYTES = [
  0, 0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbb, 0xbf, 0xc0, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
];

test("any text gives the platform's bytes, which give the platform's text, at every length", () => {
  const point = fc.oneof(fc.constantFrom(...EDGE_POINTS), fc.nat(0xfff), fc.nat(0x10ffff));
  const property = fc.property(fc.array(point), fc.constantFrom(1, 1, 1, 300), (points, times) => {
    const text = String.fromCodePoint(...points).repeat(times);
    const bytes = utf8(text);
    expect(Buffer.compare(bytes, new TextEncoder().encode(text))).toBe(0);
    expect(readUtf8(bytes, 0, bytes.length)).toBe(text.toWellFormed());
    expect(fromUtf8(bytes)).toBe(new TextDecoder().decode(bytes));
  });
  fc.assert(property, SEEDED);
});

test("broken bytes read as the platform reads them, whatever lies beyond their end", () => {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const wrong = [];
  for (let number = 0; number < EDGE_BYTES.length ** 4; number++) {
    const bytes = Uint8Array.from([0, 1, 2, 3], (place) =>
      EDGE_BYTES.at(Math.floor(number / EDGE_BYTES.length ** place) % EDGE_BYTES.length),
    );
    for (const end of [2, 3, 4])
      if (readUtf8(bytes, 0, end) !== decoder.decode(bytes.subarray(0, end))) wrong.push(bytes);
  }
  expect(wrong).toEqual([]);
});
