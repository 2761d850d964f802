/*
 * In Chromium each call of TextEncoder or TextDecoder leaves objects that only a full collection frees, and long work
 * makes millions of calls. Up to this length a loop is about as quick, and leaves none.
 */
const SHORT = 2048;
const REPLACEMENT = 0xfffd;
/** By the number of bytes that follow the first: the least code point that needs so many. */
const LEAST = [0, 0x80, 0x800, 0x10000];

/** V8 has many kinds of string. A loop that meets them all, and looks this and the length up each time, takes three times as long. */
const { charCodeAt } = String.prototype;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The most bytes that a text can need. */
export const roomFor = (text: string) => 3 * text.length;

export function utf8(text: string): Uint8Array<ArrayBuffer> {
  if (text.length > SHORT) return encoder.encode(text);
  const bytes = new Uint8Array(roomFor(text));
  return bytes.subarray(0, writeUtf8(text, bytes, 0));
}

/** Without a byte order mark, and with U+FFFD for what is not UTF-8. */
export function fromUtf8(bytes: Uint8Array): string {
  const isMarked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return readUtf8(bytes, isMarked ? 3 : 0, bytes.length);
}

/** Gives the number of bytes written. */
export function writeUtf8(text: string, bytes: Uint8Array, start: number): number {
  if (text.length > SHORT) return encoder.encodeInto(text, bytes.subarray(start, start + roomFor(text))).written;
  let at = start;
  for (let index = 0, { length } = text; index < length; index++) {
    let point = charCodeAt.call(text, index);
    if (point < 0x80) {
      bytes[at++] = point;
      continue;
    }
    if (isSurrogate(point)) point = text.codePointAt(index) ?? point;
    if (isSurrogate(point)) point = REPLACEMENT;
    if (point > 0xffff) index++;
    let following = point < 0x800 ? 1 : point <= 0xffff ? 2 : 3;
    bytes[at++] = (0xff80 >> following) | (point >> (6 * following));
    while (following-- > 0) bytes[at++] = 0x80 | ((point >> (6 * following)) & 0x3f);
  }
  return at - start;
}

export function readUtf8(bytes: Uint8Array, start: number, end: number): string {
  return (
    (end - start <= SHORT ? readValid(bytes, start, end) : undefined) ?? decoder.decode(bytes.subarray(start, end))
  );
}

function readValid(bytes: Uint8Array, start: number, end: number): string | undefined {
  const units: number[] = [];
  for (let at = start; at < end; ) {
    const first = bytes[at++] ?? 0;
    if (first < 0x80) {
      units.push(first);
      continue;
    }
    const following = first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
    if (first < 0xc0 || first > 0xf4 || at + following > end) return undefined;
    let point = first & (0x3f >> following);
    for (const last = at + following; at < last; at++) {
      const byte = bytes[at] ?? 0;
      if (byte >> 6 !== 2) return undefined;
      point = (point << 6) | (byte & 0x3f);
    }
    if (point < (LEAST[following] ?? 0) || point > 0x10ffff || isSurrogate(point)) return undefined;
    if (point > 0xffff) units.push(0xd7c0 + (point >> 10), 0xdc00 | (point & 0x3ff));
    else units.push(point);
  }
  return String.fromCharCode(...units);
}

const isSurrogate = (point: number) => point >= 0xd800 && point <= 0xdfff;
