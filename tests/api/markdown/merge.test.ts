import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeText } from "../../../worker/contract/merge.ts";
import { forAll } from "../support/property.ts";

test.each([
  ["different lines", "a\nb\nc", "A\nb\nc", "a\nb\nC", "A\nb\nC", false],
  ["different words", "one two three", "ONE two three", "one two THREE", "ONE two THREE", false],
  ["Chinese", "今天去公园散步", "明天去公园散步", "今天去公园跑步", "明天去公园跑步", false],
  ["two additions", "a", "a\nmine", "a\ntheirs", "a\ntheirs\nmine", false],
  ["the same word", "at nine", "at ten", "at noon", "at noon\nat ten", true],
  ["an edit and a deletion", "a\nb\nc", "a\nb!\nc", "a\nc", "a\nb!\nc", true],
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
