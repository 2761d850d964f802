import { deflateSync } from "fflate";
import { createCRC32 } from "hash-wasm";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import type { Pace } from "../../kernel/store/pacer.ts";
import { directoryEnd, directoryRecord, fileHeader, fileTrailer, type ZipEntry } from "./zip-records.ts";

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
/** An archive that packs tighter than this could be taken for a decompression bomb. */
const MAX_RATIO = 50;

/** Streams a ZIP, with ZIP64 where it is needed. Each chunk has a buffer of its own. */
export async function* writeZip(
  files: AsyncIterable<OutFile> | Iterable<OutFile>,
  pace: Pace,
): AsyncGenerator<Uint8Array> {
  const output = createOutput();
  const directory = createOutput();
  const crc = await createCRC32();
  let count = 0;

  for await (const { path, modified, content, compress } of files) {
    const { head, rest } = await readAhead(content, compress ? MAX_DEFLATED_BYTES : -1);
    const deflated = rest ? undefined : deflateSync(head, { level: 2 });
    const isDeflated = !!deflated && deflated.length < head.length && deflated.length * MAX_RATIO > head.length;
    const packed = isDeflated ? deflated : head;
    const name = utf8(path);
    const offset = output.length();
    const size = head.length;
    const packedSize = packed.length;
    const entry: ZipEntry = { name, modified, isDeflated, offset, crc: 0, size, packedSize };
    output.add(fileHeader(entry));
    crc.init().update(head);
    output.add(packed);
    for await (const chunk of rest ?? []) {
      crc.update(chunk);
      entry.size += chunk.length;
      entry.packedSize += chunk.length;
      output.add(chunk);
      yield* output.takeFull();
      await pace();
    }
    entry.crc = Number.parseInt(crc.digest(), 16);
    output.add(fileTrailer(entry));
    directory.add(directoryRecord(entry));
    count++;
    yield* output.takeFull();
    await pace();
  }
  directory.add(directoryEnd(count, output.length(), output.length() + directory.length()));
  yield* output.takeAll();
  yield* directory.takeAll();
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
  let length = 0;
  return {
    length: () => length,
    add(bytes: Uint8Array): void {
      for (let at = 0; at < bytes.length; ) {
        const filled = length % CHUNK_BYTES;
        const piece = bytes.subarray(at, at + CHUNK_BYTES - filled);
        current.set(piece, filled);
        at += piece.length;
        length += piece.length;
        if (length % CHUNK_BYTES > 0) continue;
        full.push(current);
        current = new Uint8Array(CHUNK_BYTES);
      }
    },
    takeFull: () => full.splice(0),
    takeAll: () => [...full.splice(0), current.slice(0, length % CHUNK_BYTES)],
  };
}
