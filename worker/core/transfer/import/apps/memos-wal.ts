import { viewOf } from "../../../kernel/bytes/blob-reader.ts";

/** SQLite's write-ahead log, as sqlite.org/fileformat2.html lays it out. */

const HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;
const MAGIC = 0x377f0682;

/** The pages of the log's whole transactions, by their offsets in the database, and that database's size after them. */
export function committedPages(log: Uint8Array): { size?: number; pages: [offset: number, bytes: Uint8Array][] } {
  const view = viewOf(log);
  if (log.length < HEADER_BYTES || (view.getUint32(0) & ~1) !== MAGIC) return { pages: [] };
  const isLittleEndian = view.getUint32(0) === MAGIC;
  const pageBytes = view.getUint32(8);
  let first = 0;
  let second = 0;
  function add(start: number, length: number): void {
    for (let at = start; at < start + length; at += 8) {
      first = (first + view.getUint32(at, isLittleEndian) + second) >>> 0;
      second = (second + view.getUint32(at + 4, isLittleEndian) + first) >>> 0;
    }
  }
  const isStoredAt = (at: number) => view.getUint32(at) === first && view.getUint32(at + 4) === second;
  add(0, 24);
  const pages: [number, Uint8Array][] = [];
  let size = undefined as number | undefined;
  let committed = 0;
  const isSound = isStoredAt(24) && pageBytes % 512 === 0;
  for (
    let at = HEADER_BYTES;
    isSound && at + FRAME_HEADER_BYTES + pageBytes <= log.length;
    at += FRAME_HEADER_BYTES + pageBytes
  ) {
    const number = view.getUint32(at);
    const pagesAfter = view.getUint32(at + 4);
    const start = at + FRAME_HEADER_BYTES;
    add(at, 8);
    add(start, pageBytes);
    // Frames of an earlier log have another salt.
    if (number === 0 || view.getBigUint64(at + 8) !== view.getBigUint64(16) || !isStoredAt(at + 16)) break;
    pages.push([(number - 1) * pageBytes, log.subarray(start, start + pageBytes)]);
    if (pagesAfter > 0) [size, committed] = [pagesAfter * pageBytes, pages.length];
  }
  return { size, pages: pages.slice(0, committed) };
}
