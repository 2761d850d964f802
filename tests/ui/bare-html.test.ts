// @vitest-environment node
import { expect, test } from "vitest";
import { isBare } from "../../src/features/markdown/allowed.ts";

test("plain structure and links to the web need no sanitising", () => {
  expect(isBare('<ul><li><a href="https://example.org/?a=1&amp;b">a &lt; b</a></li></ul><td align="right">')).toBe(
    true,
  );
});

test.each([
  "<script>",
  "<img src=x>",
  "<P>",
  "<p onclick=x>",
  "<p/onclick=x>",
  "<p><!-- -->",
  "<p><",
  '<td align="left" onclick="x">',
  '<a href="javascript:x">',
  '<a href=" https://example.org">',
  '<a href="https://example.org" onclick="x">',
  '<a href="https://example.org"onclick="x">',
  '<a href="https://example.org>',
])("%s is sanitised", (html) => expect(isBare(html)).toBe(false));
