import fc from "fast-check";
import { expect, test } from "vitest";
import { applyChanges } from "../../../worker/contract/diff.ts";
import { commonLines, mergeText } from "../../../worker/contract/merge.ts";
import { forAll } from "../support/property.ts";

test.each([
  ["different lines", "a\nb\nc", "A\nb\nc", "a\nb\nC", "A\nb\nC", false],
  ["different words", "one two three", "ONE two three", "one two THREE", "ONE two THREE", false],
  ["Chinese", "今天去公园散步", "明天去公园散步", "今天去公园跑步", "明天去公园跑步", false],
  ["two additions", "a", "a\nmine", "a\ntheirs", "a\ntheirs\nmine", false],
  ["the same word", "at nine", "at ten", "at noon", "at noon\nat ten", true],
  ["an edit and a deletion", "a\nb\nc", "a\nb!\nc", "a\nc", "a\nb!\nc", true],
  ["an added line and an edit of the next", "a\nb", "a\nnew\nb", "a\nB", "a\nnew\nB", false],
  ["an added line and a deletion of the next", "a\nb\nc", "a\nnew\nb\nc", "a\nc", "a\nnew\nc", false],
  ["a line that both added, beside an edit", "a", "a b\nnew", "a\nnew", "a b\nnew", false],
  ["an addition that goes on from the other", "a", "a\none\ntwo", "a\none", "a\none\ntwo", false],
  ["two added blocks that begin alike", "a", "a\n```\nM\n```", "a\n```\nT\n```", "a\n```\nT\n```\n```\nM\n```", false],
  ["a split line and an edit of it", "one two three", "one\ntwo three", "one two 3", "one\ntwo 3", false],
  ["one overlap among edited lines", "a 1\nb 1\nc 1", "a 2\nb 2\nc 2", "a 1\nb 3\nc 1", "a 2\nb 3\nb 2\nc 2", true],
  ["edits in a run of equal lines", "x\nx\nx\nx\nx", "A\nx\nx\nx\nB", "x\nx\nC\nx\nx", "A\nx\nC\nx\nB", false],
  [
    "a tick of a task that was deleted, above one that was edited",
    "- [ ] buy milk\n- [ ] buy eggs",
    "- [ ] buy eggs today",
    "- [x] buy milk\n- [ ] buy eggs",
    "- [x] buy milk\n- [ ] buy eggs\n- [ ] buy eggs today",
    true,
  ],
  [
    "a tick in a list whose items were all edited and moved up",
    "- [ ] call Ann\n- [ ] call Bob\n- [ ] call Cy",
    "- [ ] call Bob now\n- [ ] call Cy now\n- [ ] call Di now",
    "- [ ] call Ann\n- [x] call Bob\n- [ ] call Cy",
    "- [ ] call Ann\n- [x] call Bob\n- [ ] call Bob now\n- [ ] call Cy now\n- [ ] call Di now",
    true,
  ],
  ["an added line that also ends the other's new section", "a", "a\n## B\nx", "a\nx", "a\nx\n## B\nx", false],
  ["a line that stays while blank ones move", "w0\n\n", "\nw0", "w0\n\nw1", "\nw0\n\nw1", true],
])("merges %s", (_, base, mine, theirs, text, overlapped) => {
  expect(mergeText(base, mine, theirs)).toMatchObject({ text, overlapped });
});

test("no word that either side added is lost", async () => {
  const base = "one two\nthree four\n\nfive six".split(/(\s)/);
  const edits = fc.array(fc.tuple(fc.nat(base.length), fc.nat(2)), { maxLength: 4 });
  const apply = (edits, side) =>
    edits.reduce((pieces, [at, drop], index) => pieces.toSpliced(at, drop, ` ${side}${index} `), base).join("");
  await forAll(
    [edits, edits],
    async (left, right) => {
      const [mine, theirs] = [apply(left, "M"), apply(right, "T")];
      const { text } = mergeText(base.join(""), mine, theirs);
      for (const word of `${mine} ${theirs}`.match(/[MT]\d/g) ?? []) expect(text).toContain(word);
    },
    400,
  );
});

test.each([
  ["2,100 paragraphs", 2100, (index) => `Paragraph ${index} says something.\n`],
  ["5 MB of long paragraphs", 2100, (index) => `Paragraph ${index} ${"goes on and on ".repeat(160)}\n`],
  ["400,000 equal lines", 400_000, () => "- [ ] water"],
  ["a log that repeats", 200_000, (index) => `level ${index % 7} ok`],
])("edits far apart in %s are joined with no overlap", (_, count, lineAt) => {
  const lines = Array.from({ length: count }, (_, index) => lineAt(index));
  const marked = (...places) => lines.map((line, index) => (places.includes(index) ? `new ${line}` : line)).join("\n");
  const { text, overlapped } = mergeText(marked(), marked(0, 1500, count - 2), marked(700, count - 1));
  expect(overlapped).toBe(false);
  expect(text === marked(0, 700, 1500, count - 2, count - 1)).toBe(true);
});

test("two edits of one line of 1 MB are joined", () => {
  const middle = "some words ".repeat(100_000);
  expect(mergeText(`a ${middle} z`, `A ${middle} z`, `a ${middle} Z`).text === `A ${middle} Z`).toBe(true);
});

test("a replacement in every line and an edit of one double nothing", () => {
  const list = (box, last) => `${`- [${box}] water the plants\n`.repeat(5000)}- [${box}] water the ${last}`;
  const { text, overlapped } = mergeText(list(" ", "plants"), list("x", "plants"), list(" ", "cat"));
  expect(overlapped).toBe(false);
  expect(text === list("x", "cat")).toBe(true);
});

test("with no base, long texts keep the lines of both, and those that they share once", () => {
  const shared = Array.from({ length: 5000 }, (_, index) => `line ${index % 2000}`).join("\n");
  const mine = `mine\n${shared}`;
  const theirs = `${shared}\ntheirs`;
  expect(mergeText(commonLines(mine, theirs), mine, theirs, true).text === `mine\n${shared}\ntheirs`).toBe(true);
});

test("among repeated lines, nothing added is lost, and each overlap stands where it says", async () => {
  const line = fc.constantFrom("- [ ] water", "- [x] water", "", "## Day", "one two three");
  const edit = fc.tuple(fc.nat(200), fc.constantFrom(0, 0, 1, 4, 12), fc.constantFrom("", " # ", "\n#\n", "#\n", "\n"));
  const edits = fc.array(edit, { maxLength: 5 });
  await forAll(
    [fc.array(line, { maxLength: 14, size: "max" }), edits, edits, fc.boolean()],
    async (lines, left, right, isGuessed) => {
      const apply = (edits, side) =>
        edits
          .reduce(
            (pieces, [at, drop, text], index) =>
              pieces.toSpliced(at % (pieces.length + 1), drop, text.replace("#", `${side}${index}`)),
            lines.join("\n").split(/(\s)/),
          )
          .join("");
      const mine = apply(left, "M");
      const theirs = apply(right, "T");
      const base = isGuessed ? commonLines(mine, theirs) : lines.join("\n");
      const { text, overlaps } = mergeText(base, mine, theirs, isGuessed);
      const marks = (text) => (text.match(/[MT]\d/g) ?? []).sort();
      expect(marks(text)).toEqual(marks(`${mine} ${theirs}`));
      for (const overlap of overlaps) {
        expect(`${text}\n`.startsWith(overlap.theirs + overlap.mine, overlap.at)).toBe(true);
        expect(`\n${text}`[overlap.at]).toBe("\n");
        for (const side of [overlap.mine, overlap.theirs]) expect(side).toMatch(/^$|\n$/);
      }
    },
    2000,
  );
});

test("choosing one side of every overlap keeps the words that it added, and those that both kept", async () => {
  const edits = fc.array(fc.tuple(fc.nat(99), fc.nat(2), fc.constantFrom("", "\n", " # ", "\n#\n")), { maxLength: 3 });
  const wordsIn = (text) => text.match(/[wMT]\d+/g) ?? [];
  await forAll(
    [fc.array(fc.constantFrom(" ", "\n", "\n\n"), { maxLength: 5 }), edits, edits],
    async (gaps, left, right) => {
      const pieces = gaps.flatMap((gap, index) => [`w${index}`, ...gap]);
      const edited = (edits, side) =>
        edits
          .reduce(
            (all, [at, drop, text], index) =>
              all.toSpliced(at % (all.length + 1), drop, text.replace("#", side + index)),
            pieces,
          )
          .join("")
          .replace(/(\d)([wMT])/g, "$1 $2");
      const base = pieces.join("");
      const mine = edited(left, "M");
      const theirs = edited(right, "T");
      const { text, overlaps } = mergeText(base, mine, theirs);
      const dropped = overlaps.map(({ at, theirs }) => ({ start: at, end: at + theirs.length, text: "" }));
      const owed = wordsIn(mine).filter((word) => word.startsWith("M") || wordsIn(theirs).includes(word));
      expect(wordsIn(applyChanges(text, dropped))).toEqual(expect.arrayContaining(owed));
    },
    2000,
  );
});

test("a replacement in every paragraph and an edit of one are joined", () => {
  const text = (name, last) =>
    Array.from(
      { length: 3000 },
      (_, index) => `${name} says the same on day ${index % 9} ${index === 1500 ? last : "again"}.`,
    ).join("\n\n");
  const merged = mergeText(text("Ann", "again"), text("Annie", "again"), text("Ann", "once more"));
  expect(merged.text === text("Annie", "once more")).toBe(true);
});
