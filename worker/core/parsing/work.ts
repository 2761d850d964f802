import { loaded } from "../../contract/loaded.ts";
import { addTag, addTagReversibly, removeTag, renameTag } from "../../contract/markdown/edit-tags.ts";
import { setTask } from "../../contract/markdown/edit-tasks.ts";
import { parseText, type TypedText } from "../notes/parse-text.ts";
import { undoRemoval, undoRename } from "../tags/undo-text.ts";

/** Work whose cost a text decides. It needs no database, so another thread can do it. */
export const TEXT_WORK = {
  parseTexts: (texts: TypedText[]) => texts.map(parseText),
  async matchesPattern(text: string, pattern: string) {
    const { compilePattern, testPattern } = await loaded(import("../search/cel/text-tests.ts"));
    return testPattern(compilePattern(pattern), text);
  },
  setTask,
  addTag,
  addTagReversibly,
  removeTag,
  renameTag,
  undoRemoval,
  undoRename,
};
