import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { storedOf } from "../content/access.ts";

const MERGE = "INSERT INTO note_grams (note_grams, rank) VALUES ('merge', ?)";
/** A note's share of the merging: about twice what its entry will ever need. */
const SHARE = { leastPages: 1, charactersPerPage: 1000 };
/**
 * Any step rewrites the start of each segment that it merges, so shares are saved up. Between two steps FTS5 may merge the
 * lowest level by itself, whose segments are small.
 */
const STEP_PAGES = 32;
const BULK_STEP_PAGES = 48;
const pagesOwed = new WeakMap<Sql, number>();

/** Merges about so many pages of the index, and says whether there was anything to merge. A negative count merges all levels. */
export function mergeIndex(sql: Sql, pages = BULK_STEP_PAGES): boolean {
  const changes = () => one<{ count: number }>(sql, "SELECT total_changes() AS count").count;
  const before = changes();
  sql.run(MERGE, [pages]);
  return changes() - before >= 2;
}

/** Writes a note's entry, and does its share of the merging. An import or a long sync calls `mergeIndex` itself instead. */
export function indexNote(transaction: Transaction, noteId: number, tokens: string): void {
  const { atEnd, origin } = transaction;
  // Shares are saved up by database, and each unlocked request has an `Sql` of its own.
  const sql = storedOf(transaction.sql);
  // FTS5 writes out what it holds whenever another statement opens a savepoint, so its rows go in together.
  atEnd(() => {
    sql.run("INSERT OR REPLACE INTO note_grams (rowid, grams) VALUES (?, ?)", [noteId, tokens]);
    if (origin.isImport || origin.isBulk) return;
    // The first save makes a step, or an app that is opened for one note at a time would never merge.
    const owed =
      (pagesOwed.get(sql) ?? STEP_PAGES) + SHARE.leastPages + Math.floor(tokens.length / SHARE.charactersPerPage);
    pagesOwed.set(sql, owed < STEP_PAGES ? owed : 0);
    if (owed >= STEP_PAGES) atEnd(() => sql.run(MERGE, [owed]));
  });
}
