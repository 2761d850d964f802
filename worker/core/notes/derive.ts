import { analyze } from "../../contract/markdown/analyze.ts";
import { fold } from "../../contract/search/fold.ts";
import { indexTokens } from "../search/grams.ts";
import type { Sql } from "../store/sql.ts";
import type { NoteBody } from "./rows.ts";

/** Raise this when the dialect, folding or grams change: every note is then derived again. */
export const DERIVED_VERSION = 1;

/** Writes a note's facts and its entry in the search index. */
export function deriveNote(sql: Sql, noteId: number, { title, content }: NoteBody): void {
  const { tags, property, snippet, formattedPassages } = analyze(content);
  // Folding leaves no line breaks, so no phrase can match across two of these parts.
  const foldedText = [title, content, ...formattedPassages].filter(Boolean).map(fold).join("\n");
  const foldedTags = tags.map(fold);
  sql.run(
    `INSERT OR REPLACE INTO note_facts (note_id, has_link, has_code, has_task_list, has_incomplete_tasks,
       tags, folded_tags, heading, snippet, folded_text)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    [
      noteId,
      Number(property.hasLink),
      Number(property.hasCode),
      Number(property.hasTaskList),
      Number(property.hasIncompleteTasks),
      JSON.stringify(tags),
      `\n${foldedTags.join("\n")}\n`,
      property.title,
      snippet,
      foldedText,
    ],
  );
  sql.run("INSERT OR REPLACE INTO note_grams (rowid, grams) VALUES (?, ?)", [
    noteId,
    indexTokens(foldedText, foldedTags),
  ]);
}
