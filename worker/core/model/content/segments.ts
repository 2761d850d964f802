import { followRange } from "../../../contract/diff.ts";
import { changesBetween } from "../../kernel/bytes/text-changes.ts";
import { type Bytes, decrypt, encrypt, NONCE_BYTES } from "./cipher.ts";

/**
 * A long text is encrypted in segments, and its next version takes over those that it leaves as they were. History and sync then
 * find most of the envelope unchanged, and need no key for that. Cuts never depend on the content, which their places would betray.
 */

const MOST_BYTES = 8192;
/** What is shorter is joined with a neighbour, or typing would leave a segment for each save. */
const LEAST_BYTES = 2048;
const NONCE_LENGTH = (NONCE_BYTES / 3) * 4;
const SEPARATOR = ",";

interface Segment {
  ciphertext: string;
  plain: Bytes;
}

/** A part of the new text. It has a ciphertext if it is taken over. */
interface Part {
  start: number;
  end: number;
  ciphertext?: string;
}

/** One character for each byte, so that a diff gives offsets in bytes. */
const byteDecoder = new TextDecoder("latin1");

/** `previous` is what this gave for an earlier text. It is ignored unless it opens with the same key and context. */
export function encryptSegments(key: Bytes, context: string, plain: Bytes, previous?: string): string {
  const old = previous ? openSegments(key, context, previous) : undefined;
  const parts = withGapsFilled(old ? unchangedParts(old, plain) : [], plain.length);
  const ciphertexts = parts.map(
    ({ start, end, ciphertext }) => ciphertext ?? encrypt(key, segmentContext(context), plain.subarray(start, end)),
  );
  const closing = encrypt(key, closingContext(context, ciphertexts), new Uint8Array());
  return [...ciphertexts, closing].join(SEPARATOR);
}

/** Gives nothing if a segment is changed, missing, moved or of another version. */
export function decryptSegments(key: Bytes, context: string, text: string): Bytes | undefined {
  const segments = openSegments(key, context, text);
  return segments && joined(segments);
}

const segmentContext = (context: string) => `${context} segment`;

/** No two ciphertexts of a key have the same nonce, so the list of nonces fixes the segments and their order. */
const closingContext = (context: string, ciphertexts: string[]) =>
  `${context} closing ${ciphertexts.map((ciphertext) => ciphertext.slice(0, NONCE_LENGTH)).join(SEPARATOR)}`;

function openSegments(key: Bytes, context: string, text: string): Segment[] | undefined {
  const ciphertexts = text.split(SEPARATOR);
  const closing = ciphertexts.pop() ?? "";
  if (!decrypt(key, closingContext(context, ciphertexts), closing)) return undefined;
  const segments: Segment[] = [];
  for (const ciphertext of ciphertexts) {
    const plain = decrypt(key, segmentContext(context), ciphertext);
    if (!plain) return undefined;
    segments.push({ ciphertext, plain });
  }
  return segments;
}

function joined(segments: Segment[]): Bytes {
  const bytes = new Uint8Array(segments.reduce((sum, { plain }) => sum + plain.length, 0));
  let offset = 0;
  for (const { plain } of segments) {
    bytes.set(plain, offset);
    offset += plain.length;
  }
  return bytes;
}

function unchangedParts(segments: Segment[], plain: Bytes): Part[] {
  const changes = changesBetween(byteDecoder.decode(joined(segments)), byteDecoder.decode(plain));
  const parts: Part[] = [];
  let offset = 0;
  for (const segment of segments) {
    const range = followRange(changes, offset, offset + segment.plain.length);
    const isSame = range && segment.plain.every((byte, index) => byte === plain[range.start + index]);
    if (isSame) parts.push({ ...range, ciphertext: segment.ciphertext });
    offset += segment.plain.length;
  }
  return parts;
}

function withGapsFilled(unchanged: Part[], length: number): Part[] {
  const isTooShort = (gap: number) => gap > 0 && gap < LEAST_BYTES;
  const parts: Part[] = [];
  let covered = 0;
  for (const part of unchanged) {
    if (isTooShort(part.start - covered)) continue;
    parts.push(...evenParts(covered, part.start), part);
    covered = part.end;
  }
  if (isTooShort(length - covered)) covered = parts.pop()?.start ?? 0;
  return [...parts, ...evenParts(covered, length)];
}

function evenParts(start: number, end: number): Part[] {
  const count = Math.ceil((end - start) / MOST_BYTES);
  const cut = (index: number) => start + Math.floor((index * (end - start)) / count);
  return Array.from({ length: count }, (_, index) => ({ start: cut(index), end: cut(index + 1) }));
}
