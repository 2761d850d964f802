import { createCRC32 } from "hash-wasm";
import { type BlobReader, createBlobReader, hasText, viewOf } from "../../../kernel/bytes/blob-reader.ts";
import { utf8 } from "../../../kernel/bytes/utf8.ts";
import type { Patch } from "../../../kernel/http/send-file.ts";
import type { Services } from "../../../kernel/services.ts";
import { blankLocations } from "./metadata.ts";

/** Where a photo or a video says where it was taken. Patching keeps the file's size, so ranges and the picture are unharmed. */

const WINDOW = 8 * 1024 * 1024;
/** Metadata that lies across the end of a window is found in the next. */
const OVERLAP = 256 * 1024;
const MAX_PARTS = 100_000;
/** JPEG, WebP, TIFF and the raw formats built on it, and JPEG XL. */
const PICTURES = ["\xff\xd8\xff", "RIFF", "II*\0", "MM\0*", "\0\0\0\x0cJXL "];
const PNG_METADATA = /^(eXIf|[itz][TE]Xt(XML:com\.adobe\.xmp|Raw profile|exif:GPS))/;

/** Worked out on first use, and kept. */
export async function locationPatches(
  { platform: { sql }, store }: Services,
  hash: string,
  content: Blob,
): Promise<Patch[]> {
  const known = sql.get<{ json: string | null }>("SELECT location_patches AS json FROM files WHERE hash = ?", [
    hash,
  ])?.json;
  if (known) return JSON.parse(known);
  const patches = await findPatches(createBlobReader(content));
  try {
    store.write(() => sql.run("UPDATE files SET location_patches = ? WHERE hash = ?", [JSON.stringify(patches), hash]));
  } catch {
    // With no room to keep them, they are still good to use.
  }
  return patches;
}

async function findPatches(reader: BlobReader): Promise<Patch[]> {
  const head = await reader.bytes(0, 12);
  if (hasText(head, 0, "\x89PNG")) return inPng(reader);
  if (["ftyp", "moov", "mdat", "wide"].some((type) => hasText(head, 4, type))) {
    // HEIC and AVIF keep their metadata among the picture's own data.
    return /^(hei|hev|mif|msf|avi)/.test(latin1(head.subarray(8)))
      ? inStretch(reader, 0, reader.size)
      : inMovie(reader);
  }
  return PICTURES.some((magic) => hasText(head, 0, magic)) ? inStretch(reader, 0, reader.size) : [];
}

const latin1 = (bytes: Uint8Array) => new TextDecoder("latin1").decode(bytes);

async function inStretch(reader: BlobReader, start: number, end: number): Promise<Patch[]> {
  const patches: Patch[] = [];
  for (let offset = start; offset < end; offset += WINDOW) {
    const bytes = await reader.bytes(offset, Math.min(WINDOW + OVERLAP, end - offset));
    for (const [at, blank] of blankLocations(bytes, latin1(bytes))) patches.push([offset + at, blank]);
  }
  return patches;
}

/** MP4 and QuickTime: every box but that of the frames. */
async function inMovie(reader: BlobReader): Promise<Patch[]> {
  const patches: Patch[] = [];
  for (let at = 0, boxes = 0; at + 16 <= reader.size && boxes < MAX_PARTS; boxes++) {
    const head = await reader.bytes(at, 16);
    const stated = viewOf(head).getUint32(0);
    const size = stated === 1 ? Number(viewOf(head).getBigUint64(8)) : stated || reader.size - at;
    if (size < 8) break;
    if (!hasText(head, 4, "mdat")) patches.push(...(await inStretch(reader, at, Math.min(at + size, reader.size))));
    at += size;
  }
  return patches;
}

/** PNG may compress its metadata, so such a chunk becomes an empty one of a kind that readers pass over. */
async function inPng(reader: BlobReader): Promise<Patch[]> {
  const patches: Patch[] = [];
  const crc = await createCRC32();
  const blankType = utf8("blNk");
  for (let at = 8, chunks = 0; at + 12 <= reader.size && chunks < MAX_PARTS; chunks++) {
    const head = await reader.bytes(at, 32);
    const length = viewOf(head).getUint32(0);
    if (at + length > reader.size) break;
    if (PNG_METADATA.test(latin1(head.subarray(4)))) {
      crc.init().update(blankType);
      for (let left = length; left > 0; left -= WINDOW) crc.update(new Uint8Array(Math.min(left, WINDOW)));
      patches.push([at + 4, [...blankType]], [at + 8, length], [at + 8 + length, [...crc.digest("binary")]]);
    }
    at += 12 + length;
  }
  return patches;
}
