import { one, type Sql } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";

/** FTS5's default: it merges once a level has this many segments. */
const AUTOMERGE = 4;

/** Many small commits would have each entry written five times over, so `mergeIndex` waits for more. FTS5 steps in at 16. */
const BULK_MERGE = 11;

export function prepareBulkMerges(sql: Sql): void {
  sql.run("INSERT INTO note_grams (note_grams, rank) VALUES ('usermerge', ?)", [BULK_MERGE]);
}

/** Merges about so many pages of the index, and says whether there was anything to merge. A negative count merges all levels. */
export function mergeIndex(sql: Sql, pages: number): boolean {
  const changes = () => one<{ count: number }>(sql, "SELECT total_changes() AS count").count;
  const before = changes();
  sql.run("INSERT INTO note_grams (note_grams, rank) VALUES ('merge', ?)", [pages]);
  return changes() - before >= 2;
}

/**
 * For work that calls `mergeIndex` itself, in small steps. Left alone, FTS5 merges hundreds of pages during one commit.
 * Call it after the transaction's last note.
 */
export function skipAutomerge({ sql, atEnd }: Transaction): void {
  const set = (segments: number) =>
    sql.run("INSERT INTO note_grams (note_grams, rank) VALUES ('automerge', ?)", [segments]);
  set(0);
  atEnd(() => set(AUTOMERGE));
}
