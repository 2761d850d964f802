import { ApiError, infoOf } from "../../worker/contract/errors.ts";
import { message } from "../../worker/contract/message.ts";

/** Lets the commits of one turn of the event loop share one wait for the disk. */
export interface SharedSync {
  /** Comes before a write, which the next sync then covers. @throws once a sync has failed */
  noteWrite(): void;
  /** Takes the failure of a sync that SQLite made itself. */
  fail(error: unknown): void;
  /** Resolves when every commit so far is on disk. Nothing may be acknowledged or removed before. */
  settled(): Promise<void>;
}

export function createSharedSync(sync: () => void): SharedSync {
  let due: Promise<void> | undefined;
  let hasUnsynced = false;
  /** The system may drop what it failed to write, and later commits would rest on that gap. */
  let failure: ApiError | undefined;

  function fail(error: unknown): void {
    if (failure) return;
    const info = message(
      "server.disk-failed",
      "The server could not write to its disk, and must be restarted: {cause}",
      { cause: infoOf(error) },
    );
    failure = new ApiError("unavailable", info, "STORAGE_IO");
    console.error(`satchel: ${info.text}`);
  }

  function flush(): void {
    due = undefined;
    hasUnsynced = false;
    try {
      sync();
    } catch (error) {
      fail(error);
    }
    if (failure) throw failure;
  }

  return {
    fail,
    noteWrite() {
      if (failure) throw failure;
      hasUnsynced = true;
    },
    settled() {
      if (failure) return Promise.reject(failure);
      if (!hasUnsynced) return Promise.resolve();
      due ??= new Promise(setImmediate).then(flush);
      return due;
    },
  };
}
