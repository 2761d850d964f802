import fc from "fast-check";
import { expect, test } from "vitest";
import { applyChanges, diffLines, diffText, followRange } from "../../../worker/contract/diff.ts";
import { forAll } from "../support/property.ts";

const sizeOf = (changes) => changes.reduce((sum, { start, end, text }) => sum + end - start + text.length, 0);

test("the changes turn the old text into the new, in order, and split no character", async () => {
  const pieces = fc.constantFrom("a", "b", "word", " ", "  ", "\n", "\r\n", "😀", "😁", "𐐀", "𐐁", "今", "- x\n");
  const text = fc.array(pieces, { maxLength: 300, size: "max" }).map((parts) => parts.join(""));
  await forAll(
    [text, text, text, text],
    async (head, removed, added, tail) => {
      const before = head + removed + tail;
      const after = head + added + tail;
      const changes = diffText(before, after);
      expect(applyChanges(before, changes)).toBe(after);
      expect(applyChanges(before, diffLines(before, after))).toBe(after);
      for (const { start } of diffLines(before, after)) expect(`\n${before}`[start]).toBe("\n");
      const edges = changes.flatMap(({ start, end }) => [start, end]);
      expect(edges).toEqual(edges.toSorted((a, b) => a - b));
      expect(changes.filter(({ text }) => !text.isWellFormed())).toEqual([]);
      expect(edges.filter((at) => !before.slice(0, at).isWellFormed())).toEqual([]);
    },
    300,
  );
});

test.each([
  ["all differ", (index) => `line ${index}\n`],
  ["are all the same", () => "- [ ] water\n"],
  ["repeat in threes", (index) => `- [ ] step ${index % 3}\n`],
])("2,000 edits among 100,000 lines that %s are each found in place", (_, lineAt) => {
  const lines = Array.from({ length: 100_000 }, (_, index) => lineAt(index));
  const edited = lines.map((line, index) => (index % 50 === 7 ? `edited ${line}` : line));
  const changes = diffText(lines.join(""), edited.join(""));
  expect(changes).toHaveLength(2000);
  expect(sizeOf(changes)).toBe(2000 * "edited ".length);
  expect(applyChanges(lines.join(""), changes)).toBe(edited.join(""));
});

test("a moved block costs its own size, and texts with nothing in common are still compared", () => {
  const lines = Array.from({ length: 50_000 }, (_, index) => `${String(index).padStart(5)}\n`);
  const moved = [...lines.slice(5000), ...lines.slice(0, 5000)].join("");
  expect(sizeOf(diffText(lines.join(""), moved))).toBe(2 * 5000 * 6);
  const noise = (factor) => lines.map((_, index) => `${Math.floor(index ** 2 * factor) % 97}\n`).join("");
  expect(applyChanges(noise(0.37), diffText(noise(0.37), noise(0.91)))).toBe(noise(0.91));
});

test("a range is followed past changes before it, and lost to one within it", () => {
  const changes = diffText("one two three", "zero one 2 three");
  expect(followRange(changes, 8, 13)).toEqual({ start: 11, end: 16 });
  expect(followRange(changes, 0, 3)).toEqual({ start: 5, end: 8 });
  expect(followRange(changes, 4, 7)).toBeUndefined();
});
