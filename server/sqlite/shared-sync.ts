import { ApiError, messageOf } from "../../worker/contract/errors.ts";

/** Lets the commits of one turn of the event loop share one wait for the disk. */
export interface SharedSync {
  /** Puts a commit's sync off until the turn ends. @throws once a sync has failed */
  defer(): void;
  /** Does now what was put off. @throws once a sync has failed */
  flush(): void;
  /** Resolves when every commit so far is on disk. Nothing may be acknowledged or removed before. */
  settled(): Promise<void>;
}

export function createSharedSync(sync: () => void): SharedSync {
  let due: Promise<void> | undefined;
  let isOwed = false;
  /** The system may drop what it failed to write, and later commits would rest on that gap. */
  let failure: ApiError | undefined;

  function flush(): void {
    try {
      if (isOwed) sync();
    } catch (error) {
      const message = `The server could not write to its disk, and must be restarted: ${messageOf(error)}`;
      failure = new ApiError("unavailable", message, "STORAGE_IO");
    }
    isOwed = false;
    if (failure) throw failure;
  }

  return {
    flush,
    defer() {
      if (failure) throw failure;
      isOwed = true;
      due ??= new Promise(setImmediate).then(() => {
        due = undefined;
        flush();
      });
      // A chore's commit has nobody who waits for it.
      due.catch(() => {});
    },
    settled: () => (failure ? Promise.reject(failure) : (due ?? Promise.resolve())),
  };
}
