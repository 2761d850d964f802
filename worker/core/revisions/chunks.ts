import { type Chunk, splitIntoChunks } from "../bytes/chunking.ts";
import { one, type Sql } from "../store/sql.ts";

/**
 * The revisions of a note share the chunks that they have in common. Unlike in a chain of deltas, no revision builds on
 * another: each is read in one query, and they can arrive and go in any order.
 */

/** JSON of `[first, last]` ranges of ids. Chunks that were stored together have consecutive ids, which keeps it short. */
export type ChunkList = string;
type Range = [first: number, last: number];

export const NO_CHUNKS: ChunkList = "[]";

export function storeChunks(sql: Sql, noteId: number, text: string): ChunkList {
  const ranges: Range[] = [];
  for (const chunk of splitIntoChunks(text)) {
    const id = storeChunk(sql, noteId, chunk);
    const range = ranges.at(-1);
    if (range && range[1] + 1 === id) range[1] = id;
    else ranges.push([id, id]);
  }
  return JSON.stringify(ranges);
}

function storeChunk(sql: Sql, noteId: number, { hash, text }: Chunk): number {
  const values = [noteId, hash, text];
  const stored = sql.get<{ id: number }>(
    "SELECT id FROM revision_chunks WHERE note_id = ? AND hash = ? AND text = ?",
    values,
  );
  if (stored) return stored.id;
  sql.run("INSERT INTO revision_chunks (note_id, hash, text) VALUES (?, ?, ?)", values);
  return one<{ id: number }>(sql, "SELECT last_insert_rowid() AS id").id;
}

export function readChunks(sql: Sql, list: ChunkList): string {
  const { text } = one<{ text: string | null }>(
    sql,
    `SELECT group_concat(c.text, '' ORDER BY listed.key) AS text
     FROM json_each(?) listed CROSS JOIN revision_chunks c ON c.id = listed.value`,
    [JSON.stringify(idsIn(list))],
  );
  return text ?? "";
}

/** Deletes those of these chunks that no revision of the note has. */
export function releaseChunks(sql: Sql, noteId: number, list: ChunkList): void {
  const unused = new Set(idsIn(list));
  if (unused.size === 0) return;
  for (const { chunks } of sql.all<{ chunks: ChunkList }>("SELECT chunks FROM revisions WHERE note_id = ?", [noteId])) {
    for (const id of idsIn(chunks)) unused.delete(id);
    if (unused.size === 0) return;
  }
  sql.run("DELETE FROM revision_chunks WHERE id IN (SELECT value FROM json_each(?))", [JSON.stringify([...unused])]);
}

function idsIn(list: ChunkList): number[] {
  const ranges: Range[] = JSON.parse(list);
  const ids: number[] = [];
  for (const [first, last] of ranges) {
    for (let id = first; id <= last; id++) ids.push(id);
  }
  return ids;
}
