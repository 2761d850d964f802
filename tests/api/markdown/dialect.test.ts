import { expect, test } from "vitest";
import { analyze } from "../../../worker/contract/markdown/analyze.ts";
import { lexNote } from "../../../worker/contract/markdown/lex.ts";
import { walk } from "../../../worker/contract/markdown/tokens.ts";

function found(content, type) {
  const raws = [];
  walk(lexNote(content), (token) => token.type === type && raws.push(token.raw));
  return raws;
}

test("prices and snake_case are text, and maths is maths", () => {
  expect(found("Lunch $12 and taxi $30, then $x^2$", "math")).toEqual(["$x^2$"]);
  expect(found("user_order_item", "em")).toEqual([]);
});

test("a mention is a whole username", () => {
  expect(found("@Noor-2. @al_b @bad- re-@x al@example.org `@code`", "mention")).toEqual(["@Noor-2", "@al"]);
});

test("a snippet drops code blocks and mentions, and is cut at a word", () => {
  expect(analyze("# A\nb **c**\nd @al #e\n```\ncode\n```").snippet).toBe("A b c d #e");
  expect(analyze("words ".repeat(20)).snippet).toBe(`${"words ".repeat(10)}...`);
});

test.each([
  ["quotes", ">".repeat(5000)],
  ["lists", "- ".repeat(5000)],
  ["stars", "*a ".repeat(50_000)],
  ["brackets", "[".repeat(100_000)],
  ["links", "[a](".repeat(30_000)],
  ["blanks", `a${" ".repeat(200_000)}b`],
  ["table cells", `${"|a".repeat(3000)}\n${"|-".repeat(3000)}\n${"b\n".repeat(3000)}`],
])("a flood of %s keeps its tags", (_, flood) => {
  expect(analyze(`#before\n\n${flood}\n\n#after`).tags).toEqual(["before", "after"]);
});
