import { type Chunk, splitIntoChunks } from "../../kernel/bytes/chunking.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";

/**
 * The revisions of a note share the chunks that they have in common. Unlike in a chain of deltas, no revision builds on
 * another: each is read in one query, and they can arrive and go in any order.
 */

/** JSON of `[first, last]` ranges of ids. Chunks that were stored together have consecutive ids, which keeps it short. */
export type ChunkList = string;
type Range = [first: number, last: number];

export const NO_CHUNKS: ChunkList = "[]";

export function storeChunks(sql: Sql, noteId: number, text: string): ChunkList {
  if (!text) return NO_CHUNKS;
  const ranges: Range[] = [];
  const storeChunk = createChunkStore(sql, noteId);
  for (const chunk of splitIntoChunks(text)) {
    const id = storeChunk(chunk);
    const range = ranges.at(-1);
    if (range && range[1] + 1 === id) range[1] = id;
    else ranges.push([id, id]);
  }
  return JSON.stringify(ranges);
}

/** Gives a way to find or store a chunk. A long text has thousands, so a new one takes a single statement. */
function createChunkStore(sql: Sql, noteId: number): (chunk: Chunk) => number {
  const known = one<{ hashes: string; lastId: number }>(
    sql,
    `SELECT json_group_array(hash) AS hashes, (SELECT coalesce(max(id), 0) FROM revision_chunks) AS lastId
     FROM revision_chunks WHERE note_id = ?`,
    [noteId],
  );
  const hashes = new Set<number>(JSON.parse(known.hashes));
  let lastId = known.lastId;
  return ({ hash, text }) => {
    const values = [noteId, hash, text];
    const stored =
      hashes.has(hash) &&
      sql.get<{ id: number }>("SELECT id FROM revision_chunks WHERE note_id = ? AND hash = ? AND text = ?", values);
    if (stored) return stored.id;
    hashes.add(hash);
    lastId += 1;
    sql.run("INSERT INTO revision_chunks (id, note_id, hash, text) VALUES (?, ?, ?, ?)", [lastId, ...values]);
    return lastId;
  };
}

/** Nothing if one of them is missing. */
export function readChunks(sql: Sql, list: ChunkList): string | undefined {
  const ids = idsIn(list);
  const { text, count } = one<{ text: string | null; count: number }>(
    sql,
    `SELECT group_concat(c.text, '' ORDER BY listed.key) AS text, count(*) AS count
     FROM json_each(?) listed CROSS JOIN revision_chunks c ON c.id = listed.value`,
    [JSON.stringify(ids)],
  );
  return count === ids.length ? (text ?? "") : undefined;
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
