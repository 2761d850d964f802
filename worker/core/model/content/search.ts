import { raw, type Sql } from "../../kernel/sql/sql.ts";
import { isUnlocked, loadAllContent, storedOf } from "./access.ts";

/* Protected notes are in no index. These functions look through what has been decrypted, and find nothing while it is locked. */

/** Selects the ids of the notes that a search has to try besides those that the index gives, if there are any. */
export const unindexedNotes = (sql: Sql) => (isUnlocked(sql) ? raw("SELECT note_id FROM open_notes") : undefined);

/** Whether a protected note has this folded text in its words, its tags or the key of an attribute. */
export function isInProtectedNote(sql: Sql, text: string): boolean {
  if (!isUnlocked(sql)) return false;
  loadAllContent(sql);
  return !!storedOf(sql).get(
    `SELECT 1 FROM open_notes WHERE instr(folded_text, ?1) OR instr(folded_tags, ?1)
     UNION ALL SELECT 1 FROM open_attributes WHERE instr(folded_key, ?1) LIMIT 1`,
    [text],
  );
}

/** The tags that only protected notes have. */
export function secretTags(sql: Sql, authorId: number): string[] {
  if (!isUnlocked(sql)) return [];
  loadAllContent(sql);
  const secret = storedOf(sql).all<{ tag: string }>(
    `SELECT DISTINCT tag.value AS tag FROM open_notes o, json_each(o.tags) tag
     WHERE NOT EXISTS (SELECT 1 FROM tag_counts c WHERE c.author_id = ? AND c.tag = tag.value)`,
    [authorId],
  );
  return secret.map(({ tag }) => tag);
}
