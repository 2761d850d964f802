import { slices } from "../../../contract/slices.ts";

const MIN_WINDOW = 8 * 1024;
const MAX_WINDOW = 1024 * 1024;
const WINDOWS = 3;

export interface BlobReader {
  size: number;
  /** Fewer bytes come back at the end of the file. */
  bytes(start: number, length: number): Promise<Uint8Array>;
  chunks(start: number, length: number): AsyncIterable<Uint8Array>;
  /** Goes on with a copy of the same bytes. */
  switchTo(copy: Blob): void;
}

/** Each read of a Blob costs about a millisecond, so small ones share a window, which grows while they come in order. */
export function createBlobReader(original: Blob): BlobReader {
  let blob = original;
  let windows: { start: number; bytes: Uint8Array }[] = [];

  async function bytes(start: number, length: number): Promise<Uint8Array> {
    let window = windows.find((known) => known.start <= start && start + length <= known.start + known.bytes.length);
    if (!window) {
      const behind = windows.find((known) => known.start <= start && start <= known.start + 2 * known.bytes.length);
      const ahead = behind ? Math.min(2 * behind.bytes.length, MAX_WINDOW) : MIN_WINDOW;
      window = { start, bytes: new Uint8Array(await blob.slice(start, start + Math.max(length, ahead)).arrayBuffer()) };
      windows = [window, ...windows.filter((known) => known !== behind)].slice(0, WINDOWS);
    }
    return window.bytes.subarray(start - window.start, start - window.start + length);
  }

  return {
    size: blob.size,
    bytes,
    async *chunks(start, length) {
      if (length <= MAX_WINDOW) yield await bytes(start, length);
      else yield* slices(blob.slice(start, start + length));
    },
    switchTo(copy) {
      blob = copy;
    },
  };
}

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const hasText = (bytes: Uint8Array, at: number, text: string) =>
  Array.from(text).every((character, index) => bytes[at + index] === character.charCodeAt(0));
