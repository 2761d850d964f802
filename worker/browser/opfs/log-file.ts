import type { Database, Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { ApiError } from "../../contract/errors.ts";
import { message } from "../../contract/message.ts";
import { logOf } from "../../core/kernel/sql/checkpoint.ts";
import type { Sql } from "../../core/kernel/sql/sql.ts";

/** Enough to delete some dozens of notes when no file may grow by another byte. */
const RESERVE_BYTES = 2 * 1024 * 1024;
/** A write stores its text, the folded text and index entries. */
const BYTES_PER_BODY_BYTE = 3;
const GROWTH_STEP = 512 * 1024;
const FRAME_BYTES = 4096 + 24;

/** Offsets in `sqlite3_io_methods`, on 32-bit WebAssembly. */
const X_TRUNCATE = 16;
const X_FILE_SIZE = 24;

export interface LogFile {
  ensureRoom(bytes: number): void;
  /** Browsers may close a worker's file handles behind its back, as iOS does in the background. */
  isClosed(): boolean;
}

/**
 * SQLite's write-ahead log, kept longer than its content. Writing inside a file needs no quota,
 * so the spare length lets deletions through after saves have begun to be refused.
 */
export function createLogFile({ capi, wasm }: Sqlite3Static, db: Database, sql: Sql): LogFile {
  function withOutput<Result>(use: (output: number) => Result): Result {
    const output = Number(wasm.alloc(8));
    try {
      return use(output);
    } finally {
      wasm.dealloc(output);
    }
  }

  function callFile(method: number, argument: number | bigint): unknown {
    const file = withOutput((output) => {
      db.checkRc(capi.sqlite3_file_control(db, "main", capi.SQLITE_FCNTL_JOURNAL_POINTER, output));
      return Number(wasm.peekPtr(output));
    });
    return wasm.functionEntry(wasm.peekPtr(Number(wasm.peekPtr(file)) + method))?.(file, argument);
  }

  const size = () =>
    withOutput((output) => {
      callFile(X_FILE_SIZE, output);
      return Number(wasm.peek64(output));
    });

  function grow(bytes: number): boolean {
    const frames = logOf(sql).log;
    const needed = frames * FRAME_BYTES + bytes * BYTES_PER_BODY_BYTE + RESERVE_BYTES;
    return size() >= needed || callFile(X_TRUNCATE, BigInt(needed + GROWTH_STEP)) === capi.SQLITE_OK;
  }

  return {
    ensureRoom(bytes) {
      if (!grow(bytes)) {
        throw new ApiError(
          "unavailable",
          message("storage.no-room-to-write", "The device has no room to write."),
          "STORAGE_IO",
        );
      }
    },
    isClosed() {
      try {
        size();
        return false;
      } catch {
        return true;
      }
    },
  };
}
