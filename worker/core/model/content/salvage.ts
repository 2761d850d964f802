import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { StoredText } from "./history.ts";

/* In a damaged database, any of a note's rows may be lost, so its flag need not agree with what is stored. */

/** In SQL, about a row of `notes`: whether the row that held its text is lost. */
export const HAS_LOST_TEXT =
  "iif(is_protected, id NOT IN (SELECT note_id FROM note_envelopes), id NOT IN (SELECT note_id FROM note_bodies))";

/** For a note whose own row is lost, and with it the flag. */
export const wasProtected = (sql: Sql, noteId: number) =>
  !!sql.get("SELECT 1 FROM note_envelopes WHERE note_id = ?", [noteId]);

/** All that is stored of a note's text. Nothing if that is empty. */
export function remainingTextOf(sql: Sql, noteId: number): StoredText | undefined {
  const text = one<StoredText>(
    sql,
    `SELECT title, content, coalesce(envelope, '') AS envelope
     FROM note_bodies LEFT JOIN note_envelopes USING (note_id) WHERE note_id = ?`,
    [noteId],
  );
  return text.title || text.content || text.envelope ? text : undefined;
}
