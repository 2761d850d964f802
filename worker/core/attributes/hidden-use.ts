import { FIELD, TEMPLATE } from "../../contract/attribute-keys.ts";
import { noteRef } from "../notes/refs.ts";
import type { Sql } from "../store/sql.ts";
import { hasLockedNotes } from "../vault/unseen.ts";

/** A protected note's relation to its template is encrypted, so without the key it can only be guessed which notes are in use. */

const LIKE_TEMPLATES = `SELECT note_id FROM attributes WHERE folded_key = '${TEMPLATE}' AND type = 'LABEL'
  UNION ALL SELECT note_id FROM attributes WHERE folded_key GLOB '${FIELD}*' AND type = 'LABEL'`;

/** In SQL: whether the note under this alias defines a field or is offered as a template, and its author has live protected notes. */
export const mayBeTemplateOfProtected = (note: string) => `(
  ${note}.id IN (${LIKE_TEMPLATES})
  AND EXISTS (SELECT 1 FROM notes secret WHERE secret.author_id = ${note}.author_id AND secret.is_protected = 1
    AND +secret.state != 'DELETED'))`;

/** Those of these notes of the trash, or of all of it, that locked notes may use as templates. */
export function uncheckedTemplates(sql: Sql, authorId: number, noteIds?: number[]) {
  if (!hasLockedNotes(sql, authorId)) return [];
  const candidates = sql.all<{ id: number }>(
    `SELECT n.id FROM notes n WHERE +n.author_id = ? AND +n.state = 'DELETED' AND ${mayBeTemplateOfProtected("n")}`,
    [authorId],
  );
  return candidates.filter(({ id }) => !noteIds || noteIds.includes(id)).map(({ id }) => noteRef(sql, id));
}
