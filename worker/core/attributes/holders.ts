import { TEMPLATE } from "../../contract/attribute-keys.ts";
import type { AttributeType } from "../../contract/attributes.ts";
import { type Fragment, fragment, raw } from "../store/sql.ts";
import { IN_TRASH } from "../tree/rows.ts";
import { NOT_LENT } from "./inheritance.ts";

/** Selects as `id` the notes that have or inherit an attribute `a` that passes `test`, by the rule of `inheritance.ts`. */
export function holders(type: AttributeType, foldedKey: string, test: Fragment): Fragment {
  const hasKey = fragment`a.folded_key = ${foldedKey} AND a.type = ${type}`;
  const instance = fragment`t.folded_key = ${TEMPLATE} AND t.type = 'RELATION'
    AND NOT EXISTS (SELECT 1 FROM attributes a WHERE a.note_id = t.note_id AND +${hasKey})`;

  /** The notes that have it themselves or from a template. */
  function local(name: string, test: Fragment): Fragment {
    const [all, lent] = [raw(name), raw(`${name}_lent`)];
    return fragment`
      ${lent} (id, inheritable) AS (
        SELECT t.note_id, a.inheritable
        FROM (SELECT DISTINCT comparable FROM attributes WHERE folded_key = ${TEMPLATE} AND type = 'RELATION') used
        CROSS JOIN notes n ON n.uid = substr(used.comparable, 7)
        CROSS JOIN attributes a ON a.note_id = n.id CROSS JOIN attributes t ON t.comparable = used.comparable
        WHERE ${Number(!NOT_LENT.includes(foldedKey))} AND +${hasKey} AND ${test} AND ${instance}
        UNION
        SELECT t.note_id, l.inheritable FROM ${lent} l CROSS JOIN notes n ON n.id = l.id
        CROSS JOIN attributes t ON t.comparable = 'memos/' || n.uid WHERE ${instance}),
      ${all} (id, inheritable) AS (
        SELECT a.note_id, a.inheritable FROM attributes a WHERE ${hasKey} AND ${test} UNION ALL SELECT * FROM ${lent})`;
  }

  return fragment`
    WITH RECURSIVE ${local("matching", test)}, ${local("keyed", raw("1"))},
      handing (id) AS (
        SELECT id FROM matching WHERE inheritable AND id NOT IN (${IN_TRASH})
        UNION
        SELECT p.note_id FROM handing h CROSS JOIN placements p ON p.parent_id = h.id
        WHERE p.note_id NOT IN (SELECT id FROM keyed WHERE inheritable UNION ALL ${IN_TRASH}))
    SELECT id FROM matching UNION ALL SELECT id FROM handing WHERE id NOT IN (SELECT id FROM keyed)`;
}
