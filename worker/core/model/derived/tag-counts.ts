import type { Tag } from "../../../contract/tags.ts";
import type { Sql } from "../../kernel/sql/sql.ts";

export const listTags = (sql: Sql, authorId: number) =>
  sql.all<Tag>("SELECT tag, note_count AS noteCount FROM tag_counts WHERE author_id = ? ORDER BY tag", [authorId]);

/** Runs `change` on a note and adjusts the counts to match, so that reading them never scans notes. */
export function withTagCounts(sql: Sql, note: { id: number; authorId: number }, change: () => void): void {
  const before = countedTags(sql, note.id);
  change();
  const after = countedTags(sql, note.id);
  for (const tag of after) if (!before.has(tag)) adjust(sql, note.authorId, tag, 1);
  for (const tag of before) if (!after.has(tag)) adjust(sql, note.authorId, tag, -1);
}

export function countNewNote(sql: Sql, authorId: number, tags: string[]): void {
  for (const tag of tags) adjust(sql, authorId, tag, 1);
}

/** As they are stored, so that a protected note's never are. */
function countedTags(sql: Sql, noteId: number): Set<string> {
  const row = sql.get<{ tags: string }>(
    "SELECT tags FROM notes JOIN main.note_facts ON note_id = id WHERE id = ? AND state = 'NORMAL' AND comment_on IS NULL",
    [noteId],
  );
  return new Set(row ? JSON.parse(row.tags) : []);
}

function adjust(sql: Sql, authorId: number, tag: string, by: number): void {
  sql.run(
    `INSERT INTO tag_counts (author_id, tag, note_count) VALUES (?, ?, ?)
     ON CONFLICT DO UPDATE SET note_count = note_count + excluded.note_count`,
    [authorId, tag, by],
  );
  if (by < 0) sql.run("DELETE FROM tag_counts WHERE author_id = ? AND tag = ? AND note_count <= 0", [authorId, tag]);
}
