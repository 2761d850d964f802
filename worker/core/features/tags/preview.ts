import { applyChanges, type Change, endOfLine, startOfLine } from "../../../contract/diff.ts";
import { changesToRemove, usesOf } from "../../../contract/markdown/edit-tags.ts";
import type { RemovalPreview } from "../../../contract/tags.ts";
import { type Sql, select } from "../../kernel/sql/sql.ts";
import { taggedNotes } from "../../model/derived/tagged.ts";
import { readBody } from "../../model/notes/rows.ts";

const MAX_LINES = 6;
const READ_NOTES = 50;
const READ_CHARACTERS = 100_000;
/** How much of a long line is shown on each side of the tag. */
const CONTEXT = 50;

type Line = RemovalPreview["lines"][number];

/** Some lines of the newest notes, before and after a removal. Those with other words come first, since they are the ones at stake. */
export function previewRemoval(sql: Sql, authorId: number, tag: string, keepWords: boolean): RemovalPreview {
  const notes = select<{ id: number }>(sql, taggedNotes(authorId, tag));
  const lines = new Map<string, Line>();
  let characters = 0;
  for (const { id } of notes.slice(0, READ_NOTES)) {
    const { content } = readBody(sql, id);
    const changes = changesToRemove(content, tag, keepWords);
    for (const use of usesOf(content, tag).slice(0, MAX_LINES)) {
      const line = lineAround(content, use, changes);
      lines.set(line.before, line);
    }
    characters += content.length;
    if (characters > READ_CHARACTERS) break;
  }
  const hasWords = ({ before }: Line) => Number(/(^|\s)[^\s#]/.test(before));
  const sorted = [...lines.values()].sort((a, b) => hasWords(b) - hasWords(a));
  return { noteCount: notes.length, lines: sorted.slice(0, MAX_LINES) };
}

function lineAround(content: string, use: { start: number; end: number }, changes: Change[]): Line {
  const lineStart = startOfLine(content, use.start);
  const lineEnd = endOfLine(content, use.end);
  const from = Math.max(lineStart, use.start - CONTEXT);
  const to = Math.min(lineEnd, use.end + CONTEXT);
  const within = changes
    .filter(({ start, end }) => end > from && start < to)
    .map(({ start, end, text }) => ({ start: Math.max(start, from), end: Math.min(end, to), text }));
  const shown = (text: string) =>
    `${from > lineStart ? "…" : ""}${text.trim().toWellFormed()}${to < lineEnd ? "…" : ""}`;
  return { before: shown(content.slice(from, to)), after: shown(applyChanges(content, within, from, to)) };
}
