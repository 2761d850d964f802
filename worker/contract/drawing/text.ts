import { numberOf, type Shape, textOf } from "./scene.ts";

/** Of a Latin letter, in ems. There is no font here to measure with, and Excalidraw measures at the next edit. */
const LETTER_WIDTH = 0.55;
const WIDE = /[\u2e80-\u9fff\uac00-\ud7af\uff00-\uff60]/g;

const lettersIn = (line: string) => line.length + (line.match(WIDE)?.length ?? 0);

/** The element with other words, wrapped as it was, in a box of about their size. */
export function withText(element: Shape, originalText: string): Shape {
  if (originalText === textOf(element)) return element;
  const size = numberOf(element.fontSize, 20);
  const isWrapped = element.autoResize === false || element.text !== textOf(element);
  const columns = Math.max(1, Math.ceil(numberOf(element.width) / (size * LETTER_WIDTH)));
  const lines = originalText.split("\n").flatMap((line) => (isWrapped ? wrapped(line, columns) : line));
  const longest = lines.reduce((most, line) => Math.max(most, lettersIn(line)), 0);
  return {
    ...element,
    originalText,
    text: lines.join("\n"),
    width: isWrapped ? element.width : Math.ceil(longest * size * LETTER_WIDTH),
    height: lines.length * size * numberOf(element.lineHeight, 1.25),
  };
}

function wrapped(line: string, columns: number): string[] {
  const lines = [""];
  for (const word of line.match(/\s+|[\u2e80-\u9fff]|[^\s\u2e80-\u9fff]+/g) ?? []) {
    const last = lines.at(-1) ?? "";
    if (last && word.trim() && lettersIn(last + word) > columns) lines.push(word);
    else lines[lines.length - 1] = last + word;
  }
  return lines.map((part) => part.trimEnd());
}
