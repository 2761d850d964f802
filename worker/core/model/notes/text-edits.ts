import { addTag, addTagReversibly, removeTag, renameTag } from "../../../contract/markdown/edit-tags.ts";
import { setTask } from "../../../contract/markdown/edit-tasks.ts";

/** For `editAhead`. Each takes a note's text first. */
export const TEXT_EDITS = { setTask, addTag, addTagReversibly, removeTag, renameTag };
