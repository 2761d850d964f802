import { embeddedIds } from "../../contract/files.ts";
import { type Analysis, analyze, analyzeSource } from "../../contract/markdown/analyze.ts";
import { isMarkdown, type NoteType } from "../../contract/note-types.ts";
import { fold } from "../../contract/search/fold.ts";
import { textTokens } from "../search/grams.ts";

export interface TypedText {
  type: NoteType;
  content: string;
}

export interface ParsedText {
  analysis: Omit<Analysis, "formattedPassages">;
  /** The text, and those of its passages that read differently. */
  folded: string[];
  tokens: string;
  embeds: string[];
}

/** The costly part of deriving a note. It needs no database, so another thread can do it. */
export function parseText({ type, content }: TypedText): ParsedText {
  const { formattedPassages, ...analysis } = isMarkdown(type) ? analyze(content) : analyzeSource(content);
  const folded = [content, ...formattedPassages].filter(Boolean).map(fold);
  return { analysis, folded, tokens: textTokens(folded.join(" ")), embeds: [...embeddedIds(content)] };
}
