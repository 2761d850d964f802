import { storageFull } from "../../worker/contract/errors.ts";
import { one, type Sql } from "../../worker/core/kernel/sql/sql.ts";
import { fillReserve, spendReserveOnWrite } from "../disk/reserve.ts";
import { freeBytes, KEPT_FOR_DELETING } from "../disk/room.ts";
import { LOG_PAGES } from "./database.ts";

const SHORT_LOG_PAGES = 100;

/** Keeps the database usable as its disk fills, and tells the operator what takes the room. */
export function watchSpace(sql: Sql, directory: string) {
  let isFull = false;
  let warningPages = LOG_PAGES;

  /** The file does not shrink when notes are erased, but new ones take their pages. */
  function unusedBytes(): number {
    const query = "SELECT freelist_count * page_size AS bytes FROM pragma_freelist_count, pragma_page_size";
    return one<{ bytes: number }>(sql, query).bytes;
  }

  function ensureRoom(bytes: number): void {
    const free = freeBytes(directory) - bytes;
    if (free > KEPT_FOR_DELETING) return;
    // The log needs room of its own, however many pages are unused.
    if (free < KEPT_FOR_DELETING / 2 || free + unusedBytes() <= KEPT_FOR_DELETING) throw storageFull();
  }

  function beforeWriting(): void {
    const wasFull = isFull;
    isFull = freeBytes(directory) <= KEPT_FOR_DELETING;
    if (isFull) spendReserveOnWrite(directory);
    if (isFull === wasFull) return;
    if (isFull) console.error(`satchel: the disk of ${directory} is full. Reading and deleting go on.`);
    // On a full disk the log must stay short, and zeroing every freed page would write it there.
    sql.script(`PRAGMA wal_autocheckpoint = ${isFull ? SHORT_LOG_PAGES : LOG_PAGES};
      PRAGMA secure_delete = ${isFull ? "FAST" : "ON"}`);
  }

  /** A checkpoint may need room, so it is not left until there is none. */
  function checkpoint(): void {
    const { log, checkpointed } = one<{ log: number; checkpointed: number }>(sql, "PRAGMA wal_checkpoint(PASSIVE)");
    if (log === checkpointed) warningPages = LOG_PAGES;
    if (log === checkpointed || log < warningPages) return;
    warningPages = 2 * log;
    const { page_size } = one<{ page_size: number }>(sql, "PRAGMA page_size");
    console.error(
      `satchel: another program keeps a read of the database open, so its log has grown to ${Math.round((log * page_size) / 1e6)} MB. It grows until that read ends.`,
    );
  }

  return {
    ensureRoom,
    beforeWriting,
    /** For every few seconds. */
    check(): void {
      beforeWriting();
      fillReserve(directory);
      checkpoint();
    },
  };
}
