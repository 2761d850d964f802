import type { TokenizerExtension } from "marked";
import type { MathToken } from "./tokens.ts";

const BLOCK = /^ {0,3}\$\$[ \t]*\n(.*?)\n {0,3}\$\$[ \t]*(?:\n|$)/s;
const DISPLAY = /^\$\$(.+?)\$\$/s;
/** No space just inside either end and no digit after, so that prices stay text. */
const INLINE = /^\$(?!\s)((?:\\.|[^\\$\n])+)(?<!\s)\$(?!\d)/;

function mathToken(type: MathToken["type"], match: RegExpExecArray | null, display: boolean): MathToken | undefined {
  return match ? { type, raw: match[0], text: match[1] ?? "", display } : undefined;
}

export const mathExtensions: TokenizerExtension[] = [
  {
    name: "mathBlock",
    level: "block",
    tokenizer: (source) => mathToken("mathBlock", BLOCK.exec(source), true),
  },
  {
    name: "math",
    level: "inline",
    start: (source) => source.indexOf("$"),
    tokenizer: (source) =>
      mathToken("math", DISPLAY.exec(source), true) ?? mathToken("math", INLINE.exec(source), false),
  },
];
