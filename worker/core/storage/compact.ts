import { mergeIndex } from "../search/index-merges.ts";
import type { Services } from "../services.ts";
import { one } from "../store/sql.ts";

const SLICE_PAGES = 200;

/** Gives unused space back, in slices. Unlike VACUUM it needs no room for a second copy. */
export async function compact({ platform: { sql, ensureRoom, giveWay }, files }: Services): Promise<void> {
  while (await files.sweep());

  // Merging all of the index into one piece drops deleted notes' entries.
  for (let pages = -SLICE_PAGES, more = true; more; pages = SLICE_PAGES) {
    await giveWay();
    ensureRoom(0);
    more = mergeIndex(sql, pages);
  }

  const freePages = one<{ freelist_count: number }>(sql, "PRAGMA freelist_count").freelist_count;
  for (let freed = 0; freed < freePages; freed += SLICE_PAGES) {
    await giveWay();
    sql.all(`PRAGMA incremental_vacuum(${SLICE_PAGES})`);
  }
  sql.all("PRAGMA wal_checkpoint(TRUNCATE)");
  ensureRoom(0);
}
