import { deflateSync, Zip, type ZipInputFile } from "fflate";
import { createCRC32 } from "hash-wasm";
import type { Pace } from "../store/pacer.ts";

export interface OutFile {
  path: string;
  /** Unix seconds. */
  modified: number;
  /** A chunk need only be good until the next is asked for. */
  content: Uint8Array | AsyncIterable<Uint8Array>;
  /** Photos and videos gain nothing by it. */
  compress?: boolean;
}

const CHUNK_BYTES = 512 * 1024;
/** Larger files are stored as they are: deflating one would keep requests waiting. */
const MAX_DEFLATED_BYTES = 256 * 1024;
/** So are smaller ones: they would shrink by less than their headers take, at twice the time. */
const MIN_DEFLATED_BYTES = 1024;
/** An archive that packs tighter than this could be taken for a decompression bomb. */
const MAX_RATIO = 50;
const UNIX = 3;
const REGULAR_FILE = 0o100644 * 0x10000;
/** ZIP's dates start in 1980, and fflate's end in 2099. */
const DATE_RANGE = [Date.UTC(1980, 0, 2), Date.UTC(2099, 11, 30)] as const;

/** Streams a ZIP, with ZIP64 where it is needed. Each chunk has a buffer of its own. */
export async function* writeZip(
  files: AsyncIterable<OutFile> | Iterable<OutFile>,
  pace: Pace,
): AsyncGenerator<Uint8Array> {
  const output = createOutput();
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    output.add(bytes);
  });
  const crc = await createCRC32();

  for await (const { path, modified, content, compress } of files) {
    const { head, rest } = await readAhead(content, compress ? MAX_DEFLATED_BYTES : -1);
    const deflated = rest || head.length < MIN_DEFLATED_BYTES ? undefined : deflateSync(head);
    const isDeflated = !!deflated && deflated.length < head.length && deflated.length * MAX_RATIO > head.length;
    // Not fflate's own entry classes, whose buffers the archive would keep for every file until its end.
    const entry: ZipInputFile = {
      ...{ filename: path, size: head.length, crc: 0, compression: isDeflated ? 8 : 0, os: UNIX, attrs: REGULAR_FILE },
      mtime: Math.min(Math.max(modified * 1000, DATE_RANGE[0]), DATE_RANGE[1]),
    };
    const push = (bytes: Uint8Array, isLast = false) => entry.ondata?.(null, bytes as Uint8Array<ArrayBuffer>, isLast);
    zip.add(entry);
    crc.init().update(head);
    push(isDeflated ? deflated : head);
    for await (const chunk of rest ?? []) {
      crc.update(chunk);
      entry.size += chunk.length;
      push(chunk);
      yield* output.takeFull();
      await pace();
    }
    entry.crc = Number.parseInt(crc.digest(), 16);
    push(new Uint8Array(), true);
    yield* output.takeFull();
    await pace();
  }
  zip.end();
  yield* output.takeAll();
}

/** The start of the content, and the rest if it has more than `limit` bytes. */
async function readAhead(content: OutFile["content"], limit: number) {
  if (content instanceof Uint8Array) return { head: content, rest: content.length > limit ? [] : undefined };
  const source = content[Symbol.asyncIterator]();
  let head = new Uint8Array();
  while (head.length <= limit) {
    const { done, value } = await source.next();
    if (done) return { head };
    const longer = new Uint8Array(head.length + value.length);
    longer.set(head);
    longer.set(value, head.length);
    head = longer;
  }
  return { head, rest: { [Symbol.asyncIterator]: () => source } };
}

/** Gathers many small pieces into chunks of one size. */
function createOutput() {
  const full: Uint8Array[] = [];
  let current = new Uint8Array(CHUNK_BYTES);
  let filled = 0;
  return {
    add(bytes: Uint8Array): void {
      for (let at = 0; at < bytes.length; ) {
        const piece = bytes.subarray(at, at + CHUNK_BYTES - filled);
        current.set(piece, filled);
        at += piece.length;
        filled = (filled + piece.length) % CHUNK_BYTES;
        if (filled > 0) continue;
        full.push(current);
        current = new Uint8Array(CHUNK_BYTES);
      }
    },
    takeFull: () => full.splice(0),
    takeAll: () => [...full.splice(0), current.slice(0, filled)],
  };
}
