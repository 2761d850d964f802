import { pause } from "../../../contract/pause.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import { areCheckpointsPaused, checkpointIfDue, truncateLog } from "../../kernel/sql/checkpoint.ts";
import { one } from "../../kernel/sql/sql.ts";
import type { Stores } from "../../kernel/stores.ts";
import { mergeIndex } from "../../model/derived/index-merges.ts";

const SLICE_PAGES = 200;
const HOLD_POLL = 200;

/** Gives unused space back, in slices. Unlike VACUUM it needs no room for a second copy. */
export async function compact({ platform, files }: Pick<Stores, "platform" | "files">): Promise<void> {
  const { sql, ensureRoom, giveWay } = platform;
  while (await files.sweep());

  // Merging all of the index into one piece drops deleted notes' entries.
  for (let pages = -SLICE_PAGES, more = true; more; pages = SLICE_PAGES) {
    await giveWay();
    ensureRoom(0);
    more = mergeIndex(sql, pages);
  }
  await shrink(platform);
}

/** Cuts the free pages off the file, and empties the log. @throws ApiError if another program's read keeps the log */
export async function shrink({ sql, ensureRoom, giveWay }: Platform): Promise<void> {
  const freePages = one<{ freelist_count: number }>(sql, "PRAGMA freelist_count").freelist_count;
  for (let freed = 0; freed < freePages; freed += SLICE_PAGES) {
    await giveWay();
    sql.all(`PRAGMA incremental_vacuum(${SLICE_PAGES})`);
    checkpointIfDue(sql);
  }
  while (areCheckpointsPaused(sql)) await pause(HOLD_POLL);
  truncateLog(sql);
  ensureRoom(0);
}
