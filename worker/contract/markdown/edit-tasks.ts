import { lexNote } from "./lex.ts";
import { locate } from "./locate.ts";
import { tasksOf } from "./tasks.ts";

const BOX = /(?<=[-+*.)]\s{1,200})\[[ xX]\][ \t](?=[ \t]*\S)/g;

/**
 * Ticks or clears one box, and changes nothing else. `text` guards against a note that was edited since it
 * was shown: the task is then looked for by its text. Gives nothing if it is gone.
 */
export function setTask(
  content: string,
  wanted: { index: number; text?: string },
  checked: boolean,
): string | undefined {
  const tasks = tasksOf(lexNote(content));
  const distance = (task: { index: number }) => Math.abs(task.index - wanted.index);
  const [task] = tasks
    .filter(({ index, text }) => (wanted.text === undefined ? index === wanted.index : text === wanted.text))
    .sort((a, b) => distance(a) - distance(b));
  if (!task) return undefined;
  if (task.checked === checked) return content;
  const places = Array.from(content.matchAll(BOX), (box) => box.index + box[0].length);
  const boxes = locate(content, places, (token) => (token.type === "list_item" && token.task ? token.raw : undefined));
  const box = boxes.length === tasks.length ? boxes[task.index] : undefined;
  return box && `${content.slice(0, box.at - 3)}${checked ? "x" : " "}${content.slice(box.at - 2)}`;
}
