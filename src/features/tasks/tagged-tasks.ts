import { foldKey } from "../../../worker/contract/attribute-keys.ts";
import { fold } from "../../../worker/contract/fold.ts";
import { isWithin } from "../../../worker/contract/markdown/tags.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import type { Condition } from "../../../worker/contract/search/condition.ts";
import type { TaskLine, TaskLines } from "../../notes/markdown/task-lines.ts";

/**
 * Of a note that a search has found, the tasks that its tags mean. A tag in a task holds for that task and those under it.
 * One elsewhere in the note holds for all, as does a label, and whatever else the search asks for.
 */
export function taggedTasks(note: Note, { tasks, looseTags }: TaskLines, search: Condition): TaskLine[] {
  function meant(condition: Condition): (task: TaskLine) => boolean {
    if ("parts" in condition) {
      const parts = condition.parts.map(meant);
      return (task) => parts[condition.kind === "and" ? "every" : "some"]((part) => part(task));
    }
    if (condition.kind !== "tag") return () => true;
    const isAsked = (tag: string) => isWithin(fold(tag), condition.folded);
    const isLabel = note.attributes.some(({ type, key }) => type === "LABEL" && foldKey(key) === condition.folded);
    return isLabel || looseTags.some(isAsked) ? () => true : ({ tags }) => tags.some(isAsked);
  }
  return tasks.filter(meant(search));
}
