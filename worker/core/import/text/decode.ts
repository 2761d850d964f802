import { loaded } from "../../../contract/loaded.ts";
import { fromUtf8 } from "../../bytes/utf8.ts";

/** Bytes as people really save them, turned into text. */

/** MS-DOS's Western code page 850, which Windows uses for the names in a ZIP, and `TextDecoder` lacks. */
const DOS_WESTERN =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0";
const SAMPLE_BYTES = 16 * 1024;

interface Decoded {
  text: string;
  /** Why the text may be wrong. */
  doubt?: string;
}

/** `encoding` is for text that is not Unicode. Without it there is a guess. Gives nothing if it is not text at all. */
export async function decodeText(bytes: Uint8Array, encoding?: string): Promise<Decoded | undefined> {
  const wide = wideEncodingOf(bytes);
  if (wide) return { text: decodeAs(wide, bytes) };
  const text = fromUtf8(bytes);
  if (!text.includes("\uFFFD") || isUtf8(bytes)) return looksLikeText(bytes) ? { text } : undefined;
  if (!looksLikeText(bytes)) return undefined;
  const count = (pattern: RegExp) => text.length - text.replace(pattern, "").length;
  const isMarked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (isMarked || (!encoding && count(/[^\p{ASCII}\uFFFD]/gu) > 2 * count(/\uFFFD/g))) {
    return { text, doubt: "It is UTF-8 with some broken bytes, which show as “\uFFFD”." };
  }
  if (encoding) return { text: decodeAs(encoding, bytes) };
  const first = Math.max(
    0,
    bytes.lastIndexOf(
      0x0a,
      bytes.findIndex((byte) => byte > 0x7f),
    ),
  );
  const guess = (await loaded(import("./guess-encoding.ts"))).guessEncoding(
    bytes.subarray(first, first + SAMPLE_BYTES),
    "text",
  );
  return { text: decodeAs(guess, bytes), doubt: `It is not Unicode. Its encoding is a guess: ${guess}.` };
}

/** Names are short, so all of them together make one guess. */
export async function decodeNames(names: Uint8Array[], encoding?: string) {
  const sample = Uint8Array.from(names.slice(0, 500).flatMap((name) => [...name, 0x0a]));
  // Windows writes names in a DOS code page wherever text has one byte a letter, so only the others are taken as given.
  const given = /^(gb|big5|shift|euc|ibm)/.test(encoding ?? "") ? encoding : undefined;
  const guess =
    given || names.length === 0
      ? undefined
      : (await loaded(import("./guess-encoding.ts"))).guessEncoding(sample, "names");
  return { guess, decode: (name: Uint8Array) => decodeAs(given ?? guess ?? "utf-8", name) };
}

function looksLikeText(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(0, 1024);
  let controls = 0;
  for (const byte of sample) if (byte < 9 || (byte > 13 && byte < 26)) controls++;
  return controls <= 1 + sample.length / 100 || !!wideEncodingOf(bytes);
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    return !!new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return false;
  }
}

/** By the byte-order mark, or without one by the zero bytes that spaces and Latin letters have on one side. */
export function wideEncodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes[2] === 0 && bytes[3] === 0 ? "utf-32le" : "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 1024);
  if (bytes.length % 2 === 1 || !sample.includes(0)) return undefined;
  const zeros = (side: number) => sample.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const even = zeros(0);
  const odd = zeros(1);
  if (Math.max(even, odd) < Math.max(2, sample.length / 30, 10 * Math.min(even, odd))) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  if (encoding === "ibm850") {
    return Array.from(bytes, (byte) => DOS_WESTERN[byte - 0x80] ?? String.fromCharCode(byte)).join("");
  }
  if (encoding === "utf-32le") {
    const points = new Uint32Array(bytes.slice(4, bytes.length - (bytes.length % 4)).buffer);
    return Array.from(points, (point) => String.fromCodePoint(point > 0x10ffff ? 0xfffd : point)).join("");
  }
  const decoder = new TextDecoder(encoding);
  // In one piece, Node 20 reads windows-1252 as Latin-1, and loses its quotes and its euro sign.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}
