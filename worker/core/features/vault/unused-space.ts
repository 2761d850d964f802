import { toHex } from "../../kernel/bytes/hex.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";

/**
 * Zeroes the bytes of a database's pages that hold no data, where SQLite leaves what was deleted or moved. A server runs VACUUM
 * instead. On a device that is one long step, which needs the whole database in memory and as much again of the quota.
 * The layout is that of sqlite.org/fileformat2.html.
 */

/** What a pointer map says that a page is. */
const ROLE = { root: 1, firstOverflow: 3, laterOverflow: 4, inner: 5 };
const KIND = { interiorIndex: 2, interiorTable: 5, leafIndex: 10, leafTable: 13 };
const MAP_ENTRY_BYTES = 5;
/** The page with this offset is never used. */
const LOCK_OFFSET = 2 ** 30;

type Span = [start: number, end: number];

/** One transaction. Gives the page to go on with, or nothing at the end. */
export function zeroUnusedBytes(sql: Sql, first: number, count: number): number | undefined {
  return sql.transaction(() => {
    const { pages, hasMaps } = one<{ pages: number; hasMaps: number }>(
      sql,
      "SELECT page_count AS pages, auto_vacuum AS hasMaps FROM pragma_page_count, pragma_auto_vacuum",
    );
    if (!hasMaps) return undefined;
    const file = openFile(sql);
    for (let number = first; number < first + count && number <= pages; number++) {
      const { role } = file.entryOf(number);
      const page = role === ROLE.root || role === ROLE.inner || isOverflow(role) ? file.read(number) : undefined;
      const spans = page ? (isOverflow(role) ? tailOf(file, number, page) : gapsOf(page, file.usable)) : [];
      const bytes = page && new Uint8Array(page.buffer);
      if (!bytes || !spans.some((span) => bytes.subarray(...span).some(Boolean))) continue;
      for (const span of spans) bytes.fill(0, ...span);
      sql.run("UPDATE sqlite_dbpage SET data = unhex(?) WHERE pgno = ?", [toHex(bytes.buffer), number]);
    }
    return first + count <= pages ? first + count : undefined;
  });
}

const isOverflow = (role: number) => role === ROLE.firstOverflow || role === ROLE.laterOverflow;

function openFile(sql: Sql) {
  const read = (number: number) =>
    new DataView(
      one<{ data: Uint8Array<ArrayBuffer> }>(sql, "SELECT data FROM sqlite_dbpage WHERE pgno = ?", [number]).data
        .buffer,
    );
  const head = read(1);
  const usable = head.byteLength - head.getUint8(20);
  const lockPage = LOCK_OFFSET / head.byteLength + 1;
  const stride = Math.floor(usable / MAP_ENTRY_BYTES) + 1;
  const maps = new Map<number, DataView>();

  /** Pages that no map describes have the role 0. */
  function entryOf(number: number): { role: number; parent: number } {
    let mapNumber = Math.floor((number - 2) / stride) * stride + 2;
    if (mapNumber === lockPage) mapNumber++;
    if (number < 2 || number <= mapNumber || number === lockPage) return { role: 0, parent: 0 };
    const map = maps.get(mapNumber) ?? read(mapNumber);
    maps.set(mapNumber, map);
    const at = MAP_ENTRY_BYTES * (number - mapNumber - 1);
    return { role: map.getUint8(at), parent: map.getUint32(at + 1) };
  }

  return { read, entryOf, usable };
}

function cellsOf(page: DataView): { kind: number; offsets: number[]; pointersEnd: number } {
  const kind = page.getUint8(0);
  const count = page.getUint16(3);
  const pointers = kind === KIND.leafIndex || kind === KIND.leafTable ? 8 : 12;
  const offsets = Array.from({ length: count }, (_, index) => page.getUint16(pointers + 2 * index));
  return { kind, offsets, pointersEnd: pointers + 2 * count };
}

/** The room before a b-tree page's cells, and its free blocks. A page that contradicts itself is left alone. */
function gapsOf(page: DataView, usable: number): Span[] {
  const { kind, offsets, pointersEnd } = cellsOf(page);
  const gaps: Span[] = [[pointersEnd, page.getUint16(5)]];
  let end = page.getUint16(5);
  for (let block = page.getUint16(1); block !== 0; block = page.getUint16(block)) {
    if (block < end || block + 4 > usable) return [];
    end = block + Math.max(4, page.getUint16(block + 2));
    gaps.push([block + 4, end]);
  }
  const isFree = ([start, end]: Span) =>
    start <= end && end <= usable && !offsets.some((at) => at >= start && at < end);
  return Object.values(KIND).includes(kind) && gaps.every(isFree) ? gaps : [];
}

/** The rest of the last page of a long row. Only the row's cell tells where its data ends. */
function tailOf({ read, entryOf, usable }: ReturnType<typeof openFile>, number: number, page: DataView): Span[] {
  if (page.getUint32(0) !== 0) return [];
  let firstPage = number;
  let pagesBefore = 0;
  for (; entryOf(firstPage).role === ROLE.laterOverflow && pagesBefore < 1e6; pagesBefore++)
    firstPage = entryOf(firstPage).parent;
  const { role, parent } = entryOf(firstPage);
  // The first page has another layout, and only the schema.
  if (role !== ROLE.firstOverflow || parent === 1) return [];
  const owner = read(parent);
  const { kind, offsets } = cellsOf(owner);
  const share = (of255: number) => Math.floor(((usable - 12) * of255) / 255) - 23;
  const least = share(32);
  const most = kind === KIND.leafTable ? usable - 35 : share(64);
  const perPage = usable - 4;
  for (const offset of kind === KIND.interiorTable ? [] : offsets) {
    const [size, afterSize] = varint(owner, offset + (kind === KIND.interiorIndex ? 4 : 0));
    if (size <= most) continue;
    const fitting = least + ((size - least) % perPage);
    const local = fitting <= most ? fitting : least;
    const start = kind === KIND.leafTable ? varint(owner, afterSize)[1] : afterSize;
    const used = size - local - pagesBefore * perPage;
    if (owner.getUint32(start + local) === firstPage && used > 0 && used <= perPage) return [[4 + used, usable]];
  }
  return [];
}

/** Its value, and where it ends. */
function varint(page: DataView, start: number): [number, number] {
  let value = 0;
  for (let at = start; at < start + 8; at++) {
    value = value * 128 + (page.getUint8(at) & 127);
    if (page.getUint8(at) < 128) return [value, at + 1];
  }
  return [value * 256 + page.getUint8(start + 8), start + 9];
}
