import type { Note } from "../notes.ts";
import { lexNote } from "./lex.ts";
import { plainText, textRuns } from "./plain-text.ts";
import { withAncestors } from "./tags.ts";
import { type NoteToken, walk } from "./tokens.ts";

const SNIPPET_LENGTH = 64;

export interface Analysis extends Pick<Note, "tags" | "property" | "snippet"> {
  /** Passages that read differently from their source, such as `a **bold** word`. */
  formattedPassages: string[];
  hasImage: boolean;
}

/** Everything that is derived from a note's Markdown. */
export function analyze(content: string): Analysis {
  const blocks = lexNote(content);
  const tags = new Set<string>();
  const property = { hasLink: false, hasTaskList: false, hasCode: false, hasIncompleteTasks: false, title: "" };
  let hasImage = false;
  walk(blocks, (token) => {
    if (token.type === "image") hasImage = true;
    if (token.type === "tag") for (const tag of withAncestors(token.tag)) tags.add(tag);
    if (token.type === "link") property.hasLink = true;
    if (token.type === "code" || token.type === "codespan") property.hasCode = true;
    if (token.type === "list_item" && token.task) {
      property.hasTaskList = true;
      property.hasIncompleteTasks ||= !token.checked;
    }
  });
  const first = blocks.find((block) => block.type !== "space");
  if (first?.type === "heading" && first.depth === 1) property.title = plainText([first]).trim();
  return {
    tags: [...tags],
    property,
    hasImage,
    snippet: snippetOf(blocks),
    formattedPassages: formattedPassages(blocks),
  };
}

function snippetOf(blocks: NoteToken[]): string {
  let text = "";
  for (const { tokens } of textRuns(blocks)) {
    text = `${text} ${plainText(tokens, { mentions: false })}`.replace(/\s+/g, " ").trim();
    if (text.length > 2 * SNIPPET_LENGTH) break;
  }
  const codePoints = Array.from(text.slice(0, 2 * SNIPPET_LENGTH + 1));
  if (codePoints.length <= SNIPPET_LENGTH) return text;
  const cut = codePoints.slice(0, SNIPPET_LENGTH).join("");
  return `${cut.includes(" ") ? cut.slice(0, cut.lastIndexOf(" ")) : cut} ...`;
}

function formattedPassages(blocks: NoteToken[]): string[] {
  const passages: string[] = [];
  for (const { source, tokens } of textRuns(blocks)) {
    const text = plainText(tokens).trim();
    if (!source.replaceAll("\n", " ").includes(text)) passages.push(text);
  }
  return passages;
}
