/** A cut depends on this many characters before it, and on no others. No chunk but the last is shorter. */
const WINDOW = 256;
/** One position in 2 to this power is a cut. */
const CUT_BITS = 10;
/** Reached only in text that repeats itself. */
const MAX_LENGTH = 16_384;

const BASE = 0x9e3779b1;
const BASE_TO_WINDOW = Array.from({ length: WINDOW }).reduce<number>((power) => Math.imul(power, BASE), 1);

export interface Chunk {
  text: string;
  /** Equal for equal texts, and now and then for others. */
  hash: number;
}

/**
 * Content-defined chunking, with a Rabin-Karp hash. An edit changes the chunks that it touches, and the others come out as
 * before, wherever they have moved to.
 */
export function splitIntoChunks(text: string): Chunk[] {
  const chunks: Chunk[] = [];
  let start = 0;
  while (start < text.length) {
    const chunk = chunkAt(text, start);
    chunks.push(chunk);
    start += chunk.text.length;
  }
  return chunks;
}

function chunkAt(text: string, start: number): Chunk {
  let hash = 0;
  let windowHash = 0;
  let end = start;
  while (end < text.length) {
    const code = text.charCodeAt(end);
    const leaving = end - start >= WINDOW ? text.charCodeAt(end - WINDOW) : 0;
    hash = Math.imul(hash + code, BASE);
    windowHash = Math.imul(windowHash + code - Math.imul(leaving, BASE_TO_WINDOW), BASE);
    end++;
    const isCut = windowHash >>> (32 - CUT_BITS) === 1 || end - start >= MAX_LENGTH;
    if (isCut && end - start >= WINDOW && !isHighSurrogate(code)) break;
  }
  return { text: text.slice(start, end), hash };
}

/** The first `length` characters, or one fewer if the cut would halve a surrogate pair. */
export function startOf(text: string, length: number): string {
  return text.slice(0, isHighSurrogate(text.charCodeAt(length - 1)) ? length - 1 : length);
}

const isHighSurrogate = (code: number) => code >= 0xd800 && code <= 0xdbff;
