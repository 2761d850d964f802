import { FIELD, foldKey, TEMPLATE } from "../../../contract/attribute-keys.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { NOT_LENT } from "../../model/attributes/inheritance.ts";
import { isTemplateInUse } from "../../model/attributes/templates.ts";
import { hasLockedNotes } from "../../model/content/access.ts";
import { noteRef } from "../../model/notes/refs.ts";

/** A protected note's relation to its template is encrypted, so without the key it can only be guessed which notes are in use. */

const LIKE_TEMPLATES = `SELECT note_id FROM attributes WHERE folded_key = '${TEMPLATE}' AND type = 'LABEL'
  UNION ALL SELECT note_id FROM attributes WHERE folded_key GLOB '${FIELD}*' AND type = 'LABEL'`;

/** A relation to a further template hands on what that one has. */
const KEPT_TO_ITSELF = NOT_LENT.filter((key) => key !== TEMPLATE).map((key) => `'${foldKey(key)}'`);

const hasProtectedInUse = (note: string) => `EXISTS (
  SELECT 1 FROM notes secret WHERE secret.author_id = ${note}.author_id AND secret.is_protected = 1
    AND (+secret.state != 'DELETED' OR ${isTemplateInUse("secret")}))`;

/** In SQL: whether protected notes could lose an attribute with the note under this alias. */
export const mayBeTemplateOfProtected = (note: string) => `(
  (${note}.is_protected OR EXISTS (SELECT 1 FROM attributes WHERE note_id = ${note}.id AND +folded_key NOT IN (${KEPT_TO_ITSELF})))
  AND ${hasProtectedInUse(note)})`;

/** Those of these notes of the trash, or of all of it, that look like templates, and so are likely to be used by locked notes. */
export function uncheckedTemplates(sql: Sql, authorId: number, noteIds?: number[]) {
  if (!hasLockedNotes(sql, authorId)) return [];
  const candidates = sql.all<{ id: number }>(
    `SELECT n.id FROM notes n WHERE +n.author_id = ? AND +n.state = 'DELETED' AND n.id IN (${LIKE_TEMPLATES})
       AND ${hasProtectedInUse("n")}`,
    [authorId],
  );
  return candidates.filter(({ id }) => !noteIds || noteIds.includes(id)).map(({ id }) => noteRef(sql, id));
}
