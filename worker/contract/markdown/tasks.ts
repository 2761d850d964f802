import type { Tokens } from "marked";
import { plainText } from "./plain-text.ts";
import { asNoteTokens, type NoteToken, walk } from "./tokens.ts";

interface Task {
  /** Its place among the note's tasks, from 0. */
  index: number;
  text: string;
  checked: boolean;
  item: Tokens.ListItem;
}

export function tasksOf(blocks: NoteToken[]): Task[] {
  const tasks: Task[] = [];
  walk(blocks, (item) => {
    if (item.type !== "list_item" || !item.task) return;
    const line = asNoteTokens(item.tokens).filter((token) => token.type !== "checkbox");
    tasks.push({ index: tasks.length, text: plainText(line.slice(0, 1)).trim(), checked: !!item.checked, item });
  });
  return tasks;
}
