import { loaded } from "../../../../contract/loaded.ts";
import { type Message, message } from "../../../../contract/message.ts";
import { fromUtf8 } from "../../../kernel/bytes/utf8.ts";

/** Bytes as people really save them, turned into text. */

/** MS-DOS's Western code page 850, which Windows uses for the names in a ZIP, and `TextDecoder` lacks. */
const DOS_WESTERN =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0";
/** Windows writes the names in a ZIP in the DOS code page that goes with the one in which it writes text. */
const DOS_CODE_PAGES: Record<string, string> = { "windows-1252": "ibm850", "windows-1251": "ibm866" };
const SAMPLE_BYTES = 16 * 1024;
const SAMPLE_NAMES = 500;
/** chardet knows these, and `TextDecoder` does not. */
const UNREADABLE = /^(UTF-32|ISO-2022)/;

interface Decoded {
  text: string;
  /** Why the text may be wrong. */
  doubt?: Message;
}

/** `encoding` is for text that is not Unicode. Without it there is a guess. Gives nothing if it is not text at all. */
export async function decodeText(bytes: Uint8Array, encoding?: string): Promise<Decoded | undefined> {
  const wide = wideEncodingOf(bytes);
  if (wide) return { text: decodeAs(wide, bytes) };
  if (!looksLikeText(bytes)) return undefined;
  const text = fromUtf8(bytes);
  if (!text.includes("\uFFFD") || isUtf8(bytes)) return { text };

  const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (encoding && !hasUtf8Mark) return { text: decodeAs(encoding, bytes) };
  const guess = hasUtf8Mark ? "utf-8" : await guessEncoding(sampleOf(bytes));
  if (guess === "utf-8") {
    return {
      text,
      doubt: message("import.broken-utf8", "It is UTF-8 with some broken bytes, which show as “\uFFFD”."),
    };
  }
  return {
    text: decodeAs(guess, bytes),
    doubt: message("import.encoding-guessed", "It is not Unicode. Its encoding is a guess: {encoding}.", {
      encoding: guess,
    }),
  };
}

/** Names are short, so all of them together make one guess. */
export async function decodeNames(names: Uint8Array[], encoding?: string) {
  if (names.length === 0) return { decode: fromUtf8 };
  const sample = Uint8Array.from(names.slice(0, SAMPLE_NAMES).flatMap((name) => [...name, 0x0a]));
  const textEncoding = encoding ?? (await guessEncoding(sample));
  const nameEncoding = DOS_CODE_PAGES[textEncoding] ?? textEncoding;
  return { guess: encoding ? undefined : nameEncoding, decode: (name: Uint8Array) => decodeAs(nameEncoding, name) };
}

async function guessEncoding(bytes: Uint8Array): Promise<string> {
  const { analyse } = await loaded(import("chardet"));
  const best = analyse(bytes).find(({ name }) => !UNREADABLE.test(name));
  return best?.name.toLowerCase() ?? "windows-1252";
}

/** A guess takes time for each byte, so it gets a piece that starts with the first line that is not ASCII. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const firstHighByte = bytes.findIndex((byte) => byte > 0x7f);
  const start = bytes.lastIndexOf(0x0a, firstHighByte) + 1;
  return bytes.subarray(start, start + SAMPLE_BYTES);
}

function looksLikeText(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(0, 1024);
  let controls = 0;
  for (const byte of sample) if (byte < 9 || (byte > 13 && byte < 26)) controls++;
  return controls <= 1 + sample.length / 100;
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    return !!new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return false;
  }
}

/** The UTF-16 or UTF-32 that a byte order mark names. */
export function wideEncodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes[2] === 0 && bytes[3] === 0 ? "utf-32le" : "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return undefined;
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
