import { lexNote } from "../../../worker/contract/markdown/lex.ts";
import { plainText } from "../../../worker/contract/markdown/plain-text.ts";
import { tasksOf } from "../../../worker/contract/markdown/tasks.ts";
import { asNoteTokens, walk } from "../../../worker/contract/markdown/tokens.ts";

export interface TaskLine {
  index: number;
  text: string;
  checked: boolean;
  /** How many open tasks it lies under. */
  depth: number;
}

/** A note's tasks, and the heading or paragraph that it begins with, as plain text. */
export function taskLines(content: string): { lead: string; tasks: TaskLine[] } {
  const blocks = lexNote(content);
  const depths = new Map<object, number>();
  const tasks = tasksOf(blocks).map(({ item, ...task }) => {
    if (!task.checked) walk(asNoteTokens(item.tokens), (token) => depths.set(token, (depths.get(token) ?? 0) + 1));
    return { ...task, depth: depths.get(item) ?? 0 };
  });
  const first = blocks.find(({ type }) => type !== "space");
  return {
    lead: first?.type === "heading" || first?.type === "paragraph" ? plainText([first]).slice(0, 200) : "",
    tasks,
  };
}
