import { loaded } from "../contract/loaded.ts";
import { addTag, addTagReversibly, removeTag, renameTag } from "../contract/markdown/edit-tags.ts";
import { setTask } from "../contract/markdown/edit-tasks.ts";
import { undoRemoval, undoRename } from "./features/tags/undo-text.ts";
import { parseText, type TypedText } from "./kernel/text/parse-text.ts";
import type { NoteParts } from "./transfer/import/apps/evernote-page.ts";

/** Each takes a note's text first. */
export const EDITS = {
  setTask,
  addTag,
  addTagReversibly,
  removeTag,
  renameTag,
  undoRemoval,
  undoRename,
};

/** Work whose cost a text decides. It needs no database, so another thread can do it. */
export const TEXT_WORK = {
  ...EDITS,
  parseTexts: (texts: TypedText[]) => texts.map(parseText),
  async matchesPattern(text: string, pattern: string) {
    const { compilePattern, testPattern } = await loaded(import("./model/search/cel/text-tests.ts"));
    return testPattern(compilePattern(pattern), text);
  },
  async convertPage(html: string, title?: string) {
    return (await loaded(import("./transfer/import/html/page.ts"))).convertPage(html, title);
  },
  async convertEvernotePage(html: string, parts: NoteParts) {
    return (await loaded(import("./transfer/import/apps/evernote-page.ts"))).convertEvernotePage(html, parts);
  },
  async convertTriliumPage(html: string, title: string) {
    return (await loaded(import("./transfer/import/apps/trilium-page.ts"))).convertTriliumPage(html, title);
  },
};
