import { message } from "../../../../contract/message.ts";
import { type BlobReader, viewOf } from "../../../kernel/bytes/blob-reader.ts";
import { fromUtf8 } from "../../../kernel/bytes/utf8.ts";
import type { Pace } from "../../../kernel/store/pacer.ts";
import { SIGNATURE } from "../../archive/zip-records.ts";
import { isUtf8 } from "../text/decode.ts";
import { assertEntryCount, refusal } from "./source.ts";

/** A ZIP's list of files. fflate reads it only from a whole archive in memory. */

const EXTRA = { zip64: 0x0001, unixTime: 0x5455, unicodePath: 0x7075 };
const END_BYTES = 22;
const LOCATOR_BYTES = 20;
const HEADER_BYTES = 46;
const SEE_ZIP64 = 0xffffffff;

export interface ZipRecord {
  /** Bytes if it is not UTF-8. */
  name: string | Uint8Array;
  isEncrypted: boolean;
  isLink: boolean;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
  offset: number;
  /** The date and time in MS-DOS's form, by the clock of whoever packed it. */
  dosTime: number;
  unixTime?: number;
}

const damaged = () =>
  refusal(
    message(
      "zip.damaged",
      "This ZIP is cut short or damaged: its list of files is missing. Download or pack it again.",
    ),
  );

export async function readZipDirectory(reader: BlobReader, pace: Pace): Promise<ZipRecord[]> {
  const { start, length, count } = await findDirectory(reader);
  assertEntryCount(count);
  const records: ZipRecord[] = [];
  // By length, because some tools let the count overflow at 65,536.
  for (let at = start; at < start + length; ) {
    const header = viewOf(await reader.bytes(at, HEADER_BYTES));
    if (header.byteLength < HEADER_BYTES || header.getUint32(0, true) !== SIGNATURE.file) throw damaged();
    const nameBytes = header.getUint16(28, true);
    const extraBytes = header.getUint16(30, true);
    const commentBytes = header.getUint16(32, true);
    const rest = await reader.bytes(at + HEADER_BYTES, nameBytes + extraBytes);
    const record: ZipRecord = {
      name: decodeName(rest.subarray(0, nameBytes)),
      isEncrypted: (header.getUint16(8, true) & 1) === 1,
      isLink: header.getUint32(38, true) >>> 28 === 0xa,
      method: header.getUint16(10, true),
      dosTime: header.getUint32(12, true),
      crc: header.getUint32(16, true),
      packedSize: header.getUint32(20, true),
      size: header.getUint32(24, true),
      offset: header.getUint32(42, true),
      unixTime: undefined,
    };
    readExtras(record, rest.subarray(nameBytes));
    if (record.offset + record.packedSize > start) throw damaged();
    assertEntryCount(records.push(record));
    at += HEADER_BYTES + nameBytes + extraBytes + commentBytes;
    await pace();
  }
  return records;
}

async function findDirectory(reader: BlobReader): Promise<{ start: number; length: number; count: number }> {
  const tailStart = Math.max(0, reader.size - LOCATOR_BYTES - END_BYTES - 0xffff);
  const tail = viewOf(await reader.bytes(tailStart, reader.size - tailStart));
  let at = tail.byteLength - END_BYTES;
  while (at >= 0 && tail.getUint32(at, true) !== SIGNATURE.end) at--;
  if (at < 0) throw damaged();
  if (at >= LOCATOR_BYTES && tail.getUint32(at - LOCATOR_BYTES, true) === SIGNATURE.locator64) {
    const end = viewOf(await reader.bytes(long(tail, at - 12), 56));
    if (end.byteLength < 56 || end.getUint32(0, true) !== SIGNATURE.end64) throw damaged();
    return { count: long(end, 32), length: long(end, 40), start: long(end, 48) };
  }
  if (tail.getUint16(at + 4, true) !== 0)
    throw refusal(message("zip.multi-part", "This ZIP is one part of several. Pack it as a single file."));
  const length = tail.getUint32(at + 12, true);
  const start = tail.getUint32(at + 16, true);
  // Otherwise this is the end of a ZIP that was stored inside one that is cut short.
  if (start + length !== tailStart + at) throw damaged();
  return { count: tail.getUint16(at + 10, true), length, start };
}

function readExtras(record: ZipRecord, extras: Uint8Array): void {
  const view = viewOf(extras);
  for (let at = 0; at + 4 <= extras.length; at += 4 + view.getUint16(at + 2, true)) {
    const id = view.getUint16(at, true);
    const data = extras.subarray(at + 4, at + 4 + view.getUint16(at + 2, true));
    if (id === EXTRA.zip64) {
      const fields = (["size", "packedSize", "offset"] as const).filter((field) => record[field] === SEE_ZIP64);
      if (data.length < 8 * fields.length) throw damaged();
      for (const [index, field] of fields.entries()) record[field] = long(viewOf(data), 8 * index);
    } else if (id === EXTRA.unixTime && data.length >= 5 && (data[0] ?? 0) & 1) {
      record.unixTime = viewOf(data).getUint32(1, true);
    } else if (id === EXTRA.unicodePath && data.length > 5) {
      record.name = decodeName(data.subarray(5));
    }
  }
}

/** macOS writes UTF-8 without setting the flag that says so, so the flag is not asked. */
function decodeName(bytes: Uint8Array): string | Uint8Array {
  const name = fromUtf8(bytes);
  return !name.includes("\uFFFD") || isUtf8(bytes) ? name : bytes.slice();
}

const long = (view: DataView, at: number) => Number(view.getBigUint64(at, true));
