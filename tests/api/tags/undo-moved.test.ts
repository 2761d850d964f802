import { expect, test } from "vitest";
import { undoRename } from "../../../worker/core/features/tags/undo-text.ts";

test.each([
  ["a #work\nb #job", "b #job\na #job", "b #job\na #work"],
  ["a #job\nb #work\nc #job\n", "c #job\nnew #job\na #job\nb #job\n", "c #job\nnew #job\na #job\nb #work\n"],
  ["a #work\na #job", "top\na #job\na #job", "top\na #work\na #job"],
])("undoing a merge of tags in %j follows the lines to %j", (before, current, expected) => {
  expect(undoRename(current, before, "work", "job")).toBe(expected);
});
