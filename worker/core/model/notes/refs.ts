import type { NoteRef } from "../../../contract/attributes.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { whyUnreadable } from "../content/access.ts";

/** One line that stands for the note `n`. */
export const LABEL = `coalesce(
  (SELECT nullif(title, '') FROM note_bodies WHERE note_id = n.id),
  (SELECT iif(heading = '', snippet, heading) FROM note_facts WHERE note_id = n.id))`;

export function noteRef(sql: Sql, id: number): NoteRef {
  const { isProtected, ...ref } = one<NoteRef & { isProtected: number }>(
    sql,
    `SELECT 'memos/' || uid AS name, ${LABEL} AS label, is_protected AS isProtected FROM notes n WHERE id = ?`,
    [id],
  );
  return whyUnreadable(sql, { id, isProtected }) ? { ...ref, locked: true } : ref;
}
