import { lexNote } from "../../../worker/contract/markdown/lex.ts";
import { tasksOf } from "../../../worker/contract/markdown/tasks.ts";

export const taskLines = (content: string) =>
  tasksOf(lexNote(content)).map(({ index, text, checked }) => ({ index, text, checked }));
export type TaskLine = ReturnType<typeof taskLines>[number];
