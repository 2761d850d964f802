import { TEMPLATE } from "../../../contract/attribute-keys.ts";
import type { AttributeType } from "../../../contract/attributes.ts";
import type { NoteSet } from "../../../contract/search/condition.ts";
import { type Fragment, fragment, raw, type Sql } from "../../kernel/sql/sql.ts";
import { NOT_LENT } from "../attributes/inheritance.ts";
import { branchesBelow } from "../tree/rows.ts";
import { among, childrenOf, narrowed, settled, union } from "./sets.ts";

/** The notes that have or inherit an attribute `a` that passes `test`, by the rule of `inheritance.ts`. */
export function holders(sql: Sql, type: AttributeType, foldedKey: string, test: Fragment, inherits: boolean): NoteSet {
  const hasKey = fragment`a.folded_key = ${foldedKey} AND a.type = ${type}`;
  // The plus keeps SQLite to the note's own few attributes.
  const hasOwn = (noteId: string, test = raw("1")) =>
    fragment`EXISTS (SELECT 1 FROM attributes a WHERE a.note_id = ${raw(noteId)} AND +${hasKey} AND ${test})`;
  const owning = (test: Fragment) => fragment`SELECT a.note_id AS id FROM attributes a WHERE ${hasKey} AND ${test}`;

  /** The notes that get it from a template. */
  function borrowing(test: Fragment): Fragment {
    const isInstance = fragment`t.folded_key = ${TEMPLATE} AND t.type = 'RELATION' AND NOT ${hasOwn("t.note_id")}
      AND n.author_id = (SELECT author_id FROM notes WHERE id = t.note_id)`;
    const query = fragment`
      WITH RECURSIVE borrowers (id) AS (
        SELECT t.note_id
        FROM (SELECT DISTINCT comparable FROM attributes WHERE folded_key = ${TEMPLATE} AND type = 'RELATION') used
        CROSS JOIN notes n ON n.uid = substr(used.comparable, 7) CROSS JOIN attributes t ON t.comparable = used.comparable
        WHERE ${Number(!NOT_LENT.includes(foldedKey))} AND ${hasOwn("n.id", test)} AND ${isInstance}
        UNION
        SELECT t.note_id FROM borrowers b CROSS JOIN notes n ON n.id = b.id
        CROSS JOIN attributes t ON t.comparable = 'memos/' || n.uid WHERE ${isInstance})
      SELECT id FROM borrowers`;
    return settled(sql, query);
  }

  const own = { test: hasOwn("n.id", test), members: owning(test) };
  if (!inherits) return own;
  const local = union(own, among(borrowing(test)));
  if (!sql.get("SELECT 1 FROM attributes WHERE folded_key = ? AND inheritable = 1", [foldedKey])) return local;

  function handingDown(test: Fragment): Fragment {
    const inheritable = fragment`a.inheritable = 1 AND ${test}`;
    return fragment`${owning(inheritable)} UNION ALL ${borrowing(inheritable)}`;
  }
  const parents = settled(sql, branchesBelow(handingDown(test), handingDown(raw("1"))));
  const hasNone = fragment`NOT ${hasOwn("n.id")} AND +n.id NOT IN (${borrowing(raw("1"))})`;
  return union(local, narrowed(childrenOf(parents), hasNone));
}

/** Whether any note of the author has an attribute of its own with this key. */
export const isKeyUsed = (sql: Sql, authorId: number, type: AttributeType, foldedKey: string) =>
  !!sql.get(
    `SELECT 1 FROM attributes a CROSS JOIN notes n ON n.id = a.note_id
     WHERE a.folded_key = ? AND a.type = ? AND n.author_id = ? LIMIT 1`,
    [foldedKey, type, authorId],
  );
