import { expect, test } from "vitest";
import { outlineOf } from "../../src/features/visual/mind-map/outline.ts";
import { firstUnfolding, STEP } from "../../src/features/visual/mind-map/unfolding.ts";

const rows = ({ text, children }, indent = "") => [
  indent + text,
  ...children.flatMap((one) => rows(one, `${indent} `)),
];
const shape = (content, title = "Title") => rows(outlineOf(content, title).root);

test("headings nest by level, and lists hang from the heading above them", () => {
  const content = "- loose\n\n# A\n\nProse.\n\n### B\n1. one\n   - two\n\n     more\n## C\n```\n# code\n```\n# D";
  expect(shape(content)).toEqual(["Title", " loose", " A", "  B", "   one", "    two", "  C", " D"]);
});

test("a lone top is the root, unless the title says something else", () => {
  expect(shape("# Trip\n- Rome", "")).toEqual(["Trip", " Rome"]);
  expect(shape("# Trip\n- Rome", "Trip")).toEqual(["Trip", " Rome"]);
  expect(shape("# Trip\n- Rome", "Summer")).toEqual(["Summer", " Trip", "  Rome"]);
  expect(shape("- only", "")).toEqual(["", " only"]);
});

test("an empty item gives its place to its children", () => {
  expect(shape("- a\n-\n  - b\n- ")).toEqual(["Title", " a", " b"]);
});

test("a label keeps its links, and means the same on its own", () => {
  const content = "- [x] see [[Rome|it]]\n- [ ] a &amp; b\n- [site][s]\n\n## 1. **First**\n\n[s]: https://example.org/";
  expect(outlineOf(content, "Title").root.children).toMatchObject([
    { text: "see it", markdown: "see [[Rome|it]]", isDone: true },
    { text: "a & b", markdown: undefined, isDone: false },
    { markdown: "[site](<https://example.org/>)", isDone: undefined },
    { markdown: "1\\. **First**" },
  ]);
});

test("an outline that is too deep for the lexer still nests", () => {
  const content = Array.from({ length: 200 }, (_, depth) => `${"  ".repeat(depth)}- ${depth}`).join("\n");
  expect(shape(content).at(-1)).toBe(`${" ".repeat(200)}199`);
  expect(firstUnfolding(outlineOf(content, "Title").root, 120).size).toBe(8);
});

test("a huge note is read up to a line's end, and opens with a bounded number of topics", () => {
  const { root, isCut } = outlineOf("- topic\n  - a\n  - b\n  - c\n".repeat(100_000), "Title");
  expect(isCut).toBe(true);
  expect(new Set(root.children.map(({ text }) => text))).toEqual(new Set(["topic"]));
  expect([...firstUnfolding(root, 120)]).toEqual([["", STEP]]);
});
