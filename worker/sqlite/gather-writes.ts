const HELD_BYTES = 512 * 1024;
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

interface Piece {
  at: number;
  bytes: Uint8Array;
}

/**
 * Joins writes that touch. SQLite makes two for each page of its log, and the call costs more than the bytes. Any
 * other use of the file comes after what was written before it. Nothing is held past a commit, flushed or not, so a
 * write that fails still fails its own transaction, and leaves no gap for later ones to rest on.
 */
export function gatherWrites(file: Handle): Handle {
  const [held, joining] = [new Uint8Array(HELD_BYTES), new Uint8Array(HELD_BYTES)];
  let pieces: Piece[] = [];
  let heldBytes = 0;
  let followsCommit = false;

  function drained(): Handle {
    const waiting = pieces;
    [pieces, heldBytes] = [[], 0];
    for (const { start, end } of spansOf(waiting)) {
      const joined = joining.subarray(0, end - start);
      for (const { at, bytes } of waiting) if (at >= start && at < end) joined.set(bytes, at - start);
      if (file.write(joined, { at: start }) !== joined.length) throw new Error("A write fell short.");
    }
    return file;
  }

  return {
    write(bytes, options) {
      const at = options?.at;
      if (at === undefined || !(bytes instanceof Uint8Array) || bytes.length > HELD_BYTES) {
        return drained().write(bytes, options);
      }
      if (heldBytes + bytes.length > HELD_BYTES) drained();
      const copy = held.subarray(heldBytes, heldBytes + bytes.length);
      copy.set(bytes);
      pieces.push({ at, bytes: copy });
      heldBytes += bytes.length;
      const isLastPage = followsCommit;
      followsCommit = marksCommit(bytes);
      if (followsCommit || isLastPage) drained();
      return bytes.length;
    },
    read: (bytes, options) => drained().read(bytes, options),
    truncate: (size) => drained().truncate(size),
    getSize: () => drained().getSize(),
    flush: () => drained().flush(),
    close() {
      try {
        drained();
      } finally {
        file.close();
      }
    },
  };
}

/** Only the header of a transaction's last frame gives the database's size. */
const marksCommit = (bytes: Uint8Array) => bytes.length === FRAME_HEADER_BYTES && bytes.subarray(4, 8).some(Boolean);

function spansOf(pieces: Piece[]): { start: number; end: number }[] {
  const spans: { start: number; end: number }[] = [];
  for (const { at, bytes } of pieces.toSorted((a, b) => a.at - b.at)) {
    const last = spans.at(-1);
    if (last && at <= last.end) last.end = Math.max(last.end, at + bytes.length);
    else spans.push({ start: at, end: at + bytes.length });
  }
  return spans;
}
