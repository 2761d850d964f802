import { analyze } from "../../../contract/markdown/analyze.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { type RevisionRow, SELECT_REVISIONS, storedTextOf } from "./rows.ts";

/** A note goes by a heading only if it begins with that. */
const START_CHARACTERS = 2000;

/** The first heading that a note had before the present burst of edits. Those in between were only typed in passing. */
export function headingBeforeBurst(sql: Sql, noteId: number): string {
  const newest = sql.get<RevisionRow>(`${SELECT_REVISIONS} WHERE r.note_id = ? ORDER BY r.id DESC LIMIT 1`, [noteId]);
  if (!newest) return "";
  return analyze(storedTextOf(sql, newest).content.slice(0, START_CHARACTERS)).property.title;
}
