/** Room for what long work adds to the log between two checkpoints. */
const RUN_BYTES = 2 * 1024 * 1024;
const LARGEST_PAGE_BYTES = 64 * 1024;
const FRAME_HEADER_BYTES = 24;

/** As OPFS has it. */
export interface Handle {
  read(bytes: Uint8Array, options: { at: number }): number;
  write(bytes: Uint8Array, options?: { at?: number }): number;
  truncate(size: number): void;
  getSize(): number;
  flush(): void;
  close(): void;
}

/**
 * Joins writes that follow one another, and answers reads of the latest such run from memory. SQLite makes two writes for
 * each page of its log, and a read when it checkpoints, and the call costs more than the bytes. Any other use of the file
 * comes after what was written before it. Nothing is held back past a commit, flushed or not, so a write that fails still
 * fails its own transaction, and leaves no gap for later ones to rest on.
 */
export function gatherWrites(file: Handle): Handle {
  const run = new Uint8Array(RUN_BYTES);
  const waitingBuffer = new Uint8Array(LARGEST_PAGE_BYTES);
  /** Places in the file. The run has what lies from `start` to `end`, and the file has it up to `written`. */
  let start = 0;
  let written = 0;
  let end = 0;
  /** SQLite writes a page of the log before the header that lies in front of it, so each write waits for the next. */
  let waiting: { bytes: Uint8Array; at: number } | undefined;
  /** A flush ends the run, so that ordinary saves touch little of its memory. */
  let isFlushed = false;
  /** Where a commit's last page goes, should SQLite ever write its header first. */
  let lastPageAt: number | undefined;

  function startRun(at: number): void {
    start = at;
    written = at;
    end = at;
    isFlushed = false;
  }

  function writeRun(): void {
    const unwritten = run.subarray(written - start, end - start);
    try {
      if (written < end && file.write(unwritten, { at: written }) !== unwritten.length) {
        throw new Error("A write fell short.");
      }
      written = end;
    } catch (error) {
      waiting = undefined;
      startRun(0);
      throw error;
    }
  }

  function append(bytes: Uint8Array, at: number): void {
    if (isFlushed || at !== end || at + bytes.length > start + RUN_BYTES) {
      writeRun();
      startRun(at);
    }
    run.set(bytes, at - start);
    end += bytes.length;
  }

  function appendWaiting(): void {
    if (waiting) append(waiting.bytes, waiting.at);
    waiting = undefined;
  }

  function drained(): Handle {
    appendWaiting();
    writeRun();
    return file;
  }

  function withRunEnded(): Handle {
    drained();
    startRun(0);
    return file;
  }

  return {
    write(bytes, options) {
      const at = options?.at;
      if (at === undefined || !(bytes instanceof Uint8Array) || bytes.length > LARGEST_PAGE_BYTES) {
        return withRunEnded().write(bytes, options);
      }
      if (at + bytes.length === waiting?.at) {
        append(bytes, at);
        appendWaiting();
      } else {
        appendWaiting();
        waitingBuffer.set(bytes);
        waiting = { bytes: waitingBuffer.subarray(0, bytes.length), at };
      }
      const isLastPage = at === lastPageAt;
      lastPageAt = marksCommit(bytes) ? at + bytes.length : undefined;
      if (isLastPage || lastPageAt) drained();
      return bytes.length;
    },
    read(bytes, options) {
      const { at } = options;
      const isInRun = !waiting && bytes instanceof Uint8Array && at >= start && at + bytes.length <= end;
      if (!isInRun) return drained().read(bytes, options);
      bytes.set(run.subarray(at - start, at - start + bytes.length));
      return bytes.length;
    },
    truncate(size) {
      drained().truncate(size);
      if (size < end) startRun(0);
    },
    getSize: () => drained().getSize(),
    flush() {
      drained().flush();
      isFlushed = true;
    },
    close() {
      try {
        withRunEnded();
      } finally {
        file.close();
      }
    },
  };
}

/** Only the header of a transaction's last frame gives the database's size. */
const marksCommit = (bytes: Uint8Array) => bytes.length === FRAME_HEADER_BYTES && bytes.subarray(4, 8).some(Boolean);
