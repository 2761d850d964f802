import { TEMPLATE } from "../../../contract/attribute-keys.ts";
import type { TemplateUse } from "../../../contract/attributes.ts";
import { fragment, raw, type Sql, select } from "../../kernel/sql/sql.ts";
import { loadAllContent } from "../content/access.ts";
import { noteRef } from "../notes/refs.ts";

/** In SQL: the notes outside the trash that take attributes from the note under the alias `template`, also by way of other templates. */
const liveInstancesOf = (template: string) => `
  WITH RECURSIVE instances (uid, state) AS (
    SELECT ${template}.uid, 'DELETED'
    UNION
    SELECT instance.uid, instance.state FROM instances lender
    CROSS JOIN attributes relation ON relation.folded_key = '${TEMPLATE}' AND relation.type = 'RELATION'
      AND relation.comparable = 'memos/' || lender.uid
    CROSS JOIN notes instance ON instance.id = relation.note_id AND instance.author_id = ${template}.author_id)
  SELECT uid FROM instances WHERE state != 'DELETED'`;

/** In SQL: whether erasing that note would take fields or values from a live one. */
export const isTemplateInUse = (template: string) => `EXISTS (${liveInstancesOf(template)})`;

/** The templates in use among these notes of the trash, or in all of it. */
export function templatesInTrash(sql: Sql, authorId: number, noteIds?: number[]): TemplateUse[] {
  loadAllContent(sql);
  const isErased = noteIds ? fragment`n.id IN (SELECT value FROM json_each(${JSON.stringify(noteIds)}))` : raw("1");
  const rows = select<{ id: number; noteCount: number }>(
    sql,
    fragment`
      SELECT n.id, (SELECT count(*) FROM (${raw(liveInstancesOf("n"))})) AS noteCount
      FROM (SELECT DISTINCT comparable FROM attributes WHERE folded_key = ${TEMPLATE} AND type = 'RELATION') used
      CROSS JOIN notes n ON n.uid = substr(used.comparable, 7)
      WHERE n.author_id = ${authorId} AND n.state = 'DELETED' AND ${isErased}`,
  );
  return rows
    .filter(({ noteCount }) => noteCount > 0)
    .map(({ id, noteCount }) => ({ template: noteRef(sql, id), noteCount }));
}
