import { viewOf } from "../../../kernel/bytes/blob-reader.ts";
import { utf8 } from "../../../kernel/bytes/utf8.ts";
import type { Patch } from "../../../kernel/http/send-file.ts";

const GPS_POINTER = 0x8825;
/** Bytes of one value, by its type's number in TIFF. */
const TYPE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8];
const MAX_PATCHES = 2000;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the bytes that begin EXIF data.
const TIFF_HEADER = /(?<=^|Exif\0\0)(?:II\*\0|MM\0\*)|II\*\0\x08\0\0\0|MM\0\*\0\0\0\x08/g;
/** An XMP property, as an attribute or an element. */
const XMP_VALUE = /:(?:GPS\w{0,30}|Gps\w{0,30}|Latitude|Longitude)(?:=["']|>)([^"'<]{1,200})/dg;
/** ISO 6709, as phones write it into a video. */
const COORDINATES = /([+-]\d{1,6}\.\d{1,12}[+-]\d{1,7}\.\d{1,12}(?:[+-][\d.]{1,16})?)/dg;
/** 3GPP's box for the same. */
const LOCATION_BOX = /\0\0\0[\s\S]loci\0\0\0\0/g;

/** Finds coordinates in EXIF, XMP and a movie's boxes. `text` is the same bytes, one character each. */
export function blankLocations(bytes: Uint8Array, text: string): Patch[] {
  const patches: Patch[] = [];
  for (const { index } of text.matchAll(TIFF_HEADER)) {
    if (patches.length < MAX_PATCHES)
      blankGps(bytes.subarray(index), (at, length) => patches.push([index + at, length]));
  }
  for (const { indices, 1: value = "" } of [...text.matchAll(XMP_VALUE), ...text.matchAll(COORDINATES)]) {
    patches.push([
      indices?.[1]?.[0] ?? 0,
      Array.from(value.replace(/\d/g, "0"), (character) => character.charCodeAt(0)),
    ]);
  }
  for (const { index } of text.matchAll(LOCATION_BOX)) {
    patches.push([index + 4, [...utf8("free")]], [index + 8, Math.max(0, (bytes[index + 3] ?? 0) - 8)]);
  }
  return patches.slice(0, MAX_PATCHES);
}

/** Empties the GPS directory. The rest stays, and with it the picture's orientation. */
function blankGps(tiff: Uint8Array, zero: (at: number, length: number) => void): void {
  const view = viewOf(tiff);
  const isLittle = tiff[0] === 0x49;
  const short = (at: number) => (at + 2 <= tiff.length ? view.getUint16(at, isLittle) : 0);
  const long = (at: number) => (at + 4 <= tiff.length ? view.getUint32(at, isLittle) : 0);
  const entriesAt = (directory: number) =>
    Array.from({ length: Math.min(short(directory), 500) }, (_, index) => directory + 2 + 12 * index);

  const pointer = entriesAt(long(4)).find((entry) => short(entry) === GPS_POINTER);
  const directory = pointer && long(pointer + 8);
  if (!directory) return;
  const entries = entriesAt(directory);
  for (const entry of entries) {
    const length = long(entry + 4) * (TYPE_SIZES[short(entry + 2)] ?? 0);
    if (length > 4 && long(entry + 8) + length <= tiff.length) zero(long(entry + 8), length);
  }
  if (entries.length > 0) zero(directory, 2 + 12 * entries.length);
}
