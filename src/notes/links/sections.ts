import { lexNote } from "../../../worker/contract/markdown/lex.ts";
import { plainText } from "../../../worker/contract/markdown/plain-text.ts";
import { linkKey } from "../../../worker/contract/markdown/wiki-links.ts";
import { asMarkdown } from "../../../worker/contract/note-types.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { allDrawn } from "../markdown/draw.ts";

/** Headings are looked for only so far into a note, because parsing holds the page up. */
const PARSED_LENGTH = 200_000;

const blocksOf = (note: Note) => lexNote(asMarkdown(note).slice(0, PARSED_LENGTH));

/** `[[Note#Part#Detail]]` names a heading by its path, and a Markdown link names it with hyphens. */
const keyOf = (heading: string) => linkKey(heading.replaceAll("-", " "));
const isNamed = (text: string, heading: string) =>
  [heading, heading.replace(/.*#/, "")].map(keyOf).includes(keyOf(text));

export const headingsOf = (note: Note) =>
  blocksOf(note).flatMap((block) =>
    block.type === "heading" ? { depth: block.depth, text: plainText([block]).trim() } : [],
  );

/** The part of a note under a heading, or the block that ends in `^id`; failing that, all of it. */
export function sectionOf(note: Note, heading = ""): string {
  const blocks = heading ? blocksOf(note) : [];
  const marked = heading.startsWith("^") && blocks.find(({ raw }) => raw.trimEnd().endsWith(heading));
  if (marked) return marked.raw;
  const start = blocks.findIndex((block) => block.type === "heading" && isNamed(plainText([block]), heading));
  const top = blocks[start];
  if (top?.type !== "heading") return asMarkdown(note);
  const end = blocks.findIndex((block, index) => index > start && block.type === "heading" && block.depth <= top.depth);
  return blocks
    .slice(start, end < 0 ? undefined : end)
    .map(({ raw }) => raw)
    .join("");
}

/** In the note whose page this is. `skipped` counts earlier headings of the same text. */
export async function scrollToHeading(heading: string, skipped = 0): Promise<void> {
  await allDrawn();
  const isBlock = heading.startsWith("^");
  const places = document.querySelectorAll(
    `.page-body > article .prose :is(${isBlock ? "p, li" : "h1, h2, h3, h4, h5, h6"}):not(.embed *)`,
  );
  const matches = ({ textContent }: Element) =>
    isBlock ? textContent.trimEnd().endsWith(heading) : isNamed(textContent, heading);
  [...places].filter(matches)[skipped]?.scrollIntoView({ block: "start" });
}
