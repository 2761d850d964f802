export const NOTE_TYPES = ["MARKDOWN", "CODE", "MERMAID", "FILE", "SEARCH", "FOLDER"] as const;
export type NoteType = (typeof NOTE_TYPES)[number];

interface Typed {
  type: NoteType;
  language: string;
  content: string;
}

/** The other types hold source text, in which `#` makes no tag and `[[` no link. */
export const isMarkdown = (type: NoteType) => type === "MARKDOWN" || type === "FILE" || type === "FOLDER";

/** What stands before and after a note's text to make it Markdown. */
export function fenceOf({ type, language, content }: Typed): [open: string, close: string] {
  if (isMarkdown(type)) return ["", ""];
  const longest = (content.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return [`${fence}${type === "CODE" ? language : type === "MERMAID" ? "mermaid" : "query"}\n`, `\n${fence}\n`];
}

export const asMarkdown = (note: Typed) => fenceOf(note).join(note.content);
