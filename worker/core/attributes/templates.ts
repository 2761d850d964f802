import { TEMPLATE } from "../../contract/attribute-keys.ts";

/** In SQL: the ids of the notes outside the trash that take attributes from the note under the alias `template`. */
export const liveInstancesOf = (template: string) => `
  SELECT instance.id FROM attributes relation CROSS JOIN notes instance ON instance.id = relation.note_id
  WHERE relation.folded_key = '${TEMPLATE}' AND relation.type = 'RELATION' AND relation.comparable = 'memos/' || ${template}.uid
    AND instance.author_id = ${template}.author_id AND instance.state != 'DELETED'`;

/** In SQL: whether erasing that note would take fields or values from a live one. */
export const isTemplateInUse = (template: string) => `EXISTS (${liveInstancesOf(template)})`;
