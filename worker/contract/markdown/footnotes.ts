import type { TokenizerExtension } from "marked";
import type { FootnoteRefToken, FootnoteToken } from "./tokens.ts";

const LABEL = String.raw`\[\^([^\]\s]{1,100})\]`;
const REFERENCE = new RegExp(`^${LABEL}`);
/** The first line, and the indented ones after it. */
const DEFINITION = new RegExp(String.raw`^ {0,3}${LABEL}:[ \t]*(.*(?:\n+(?: {2,}|\t)\S.*)*)\n*`);
const ANY_DEFINITION = new RegExp(`^ {0,3}${LABEL}:`, "gm");

/** Only labels that the note defines are footnotes, so that `[^a-z]` stays text. */
export function footnoteExtensions(content: string): TokenizerExtension[] {
  if (!content.includes("[^")) return [];
  const labels = new Set(Array.from(content.matchAll(ANY_DEFINITION), ([, label]) => label));
  return [
    {
      name: "footnote",
      level: "block",
      start(source) {
        // The search ends with the paragraph.
        const next = /\n(?:\n|#{1,6} |[-+*] \S|>|```\w*\n)|\n(?= {0,3}\[\^[^\]\s]+\]:)/.exec(source);
        return next?.[0] === "\n" ? next.index + 1 : undefined;
      },
      tokenizer(source): FootnoteToken | undefined {
        const [raw, label, text = ""] = DEFINITION.exec(source) ?? [];
        if (!raw || !label) return undefined;
        return { type: "footnote", raw, label, tokens: this.lexer.inline(text.replace(/\n[ \t]+/g, "\n")) };
      },
    },
    {
      name: "footnoteRef",
      level: "inline",
      tokenizer(source): FootnoteRefToken | undefined {
        const [raw, label] = REFERENCE.exec(source) ?? [];
        return raw && label && labels.has(label) ? { type: "footnoteRef", raw, label } : undefined;
      },
    },
  ];
}
