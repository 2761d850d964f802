import { pause } from "../../contract/pause.ts";
import type { Services } from "../services.ts";
import { one } from "../store/sql.ts";

const SLICE_PAGES = 200;

/** Gives unused space back, in slices. Unlike VACUUM it needs no room for a second copy. */
export async function compact({ platform: { sql, ensureRoom }, files }: Services): Promise<void> {
  while (await files.sweep());

  const changes = () => one<{ count: number }>(sql, "SELECT total_changes() AS count").count;
  // A negative size starts merging all of the index into one piece, which drops deleted notes' entries.
  for (let pages = -SLICE_PAGES, before = -2; changes() - before >= 2; pages = SLICE_PAGES) {
    await pause();
    ensureRoom(0);
    before = changes();
    sql.run("INSERT INTO note_grams (note_grams, rank) VALUES ('merge', ?)", [pages]);
  }

  const freePages = one<{ freelist_count: number }>(sql, "PRAGMA freelist_count").freelist_count;
  for (let freed = 0; freed < freePages; freed += SLICE_PAGES) {
    await pause();
    sql.all(`PRAGMA incremental_vacuum(${SLICE_PAGES})`);
  }
  sql.all("PRAGMA wal_checkpoint(TRUNCATE)");
  ensureRoom(0);
}
