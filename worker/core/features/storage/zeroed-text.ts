import type { Sql } from "../../kernel/sql/sql.ts";
import { analyzeText, type TypedText } from "../../kernel/text/parse-text.ts";

/**
 * SQLite has no checksums, so it cannot tell when the last page of a long text has been zeroed. A text may also end in NUL by
 * right, so one that does is compared with its copy for searching.
 */
export function hasZeroedEnd(sql: Sql, note: TypedText & { id: number }): boolean {
  if (!note.content.endsWith("\0")) return false;
  const copy = sql.get<{ text: string }>("SELECT folded_text AS text FROM note_facts WHERE note_id = ?", [note.id]);
  const [folded = ""] = analyzeText(note).folded;
  return !copy?.text.split("\n").includes(folded);
}

export const zeroedEndProblem = (name: string) => `The end of the note “${name}” has been overwritten.`;
