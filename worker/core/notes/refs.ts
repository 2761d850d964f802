import type { NoteRef } from "../../contract/attributes.ts";
import { one, type Sql } from "../store/sql.ts";

/** One line that stands for the note `n`. */
export const LABEL = `coalesce(
  (SELECT nullif(title, '') FROM note_bodies WHERE note_id = n.id),
  (SELECT iif(heading = '', snippet, heading) FROM note_facts WHERE note_id = n.id))`;

export const noteRef = (sql: Sql, id: number) =>
  one<NoteRef>(sql, `SELECT 'memos/' || uid AS name, ${LABEL} AS label FROM notes n WHERE id = ?`, [id]);
