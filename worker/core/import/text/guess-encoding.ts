import { analyse } from "chardet";

/**
 * chardet needs some sentences to go on, and many notes and all names are shorter. So the shape of the bytes picks
 * the family of encodings, and chardet only decides within it.
 */

type Span = [from: number, to: number];

interface DoubleByte {
  encoding: string;
  /** Two-byte codes of the characters that everyday text is made of, and of punctuation, which counts for nothing. */
  common: Span[];
  punctuation: Span;
  lowestSecondByte: number;
}

/** The first wins a tie. */
const DOUBLE_BYTE: DoubleByte[] = [
  { encoding: "gb18030", common: [[0xb0a1, 0xd7f9]], punctuation: [0xa1a1, 0xa3fe], lowestSecondByte: 0xa1 },
  { encoding: "euc-kr", common: [[0xb0a1, 0xc8fe]], punctuation: [0xa1a1, 0xa3fe], lowestSecondByte: 0xa1 },
  {
    encoding: "shift_jis",
    common: [
      [0x829f, 0x8396],
      [0x889f, 0x9872],
    ],
    punctuation: [0x8140, 0x829a],
    lowestSecondByte: 0x40,
  },
  {
    encoding: "euc-jp",
    common: [
      [0xa4a1, 0xa5f6],
      [0xb0a1, 0xcfd3],
    ],
    punctuation: [0xa1a1, 0xa3fe],
    lowestSecondByte: 0xa1,
  },
  { encoding: "big5", common: [[0xa440, 0xc67e]], punctuation: [0xa140, 0xa3bf], lowestSecondByte: 0x40 },
];
const MIN_COMMON_SHARE = 0.75;

const LATIN = ["windows-1252", "windows-1250", "iso-8859-2", "windows-1254", "windows-1257"];
const OTHER_SCRIPTS = [
  "windows-1251",
  "koi8-r",
  "iso-8859-5",
  "windows-1253",
  "windows-1255",
  "windows-1256",
  "windows-874",
];
/** chardet's names for encodings that differ from these only in marks. */
const SUPERSETS: Record<string, string> = {
  "iso-8859-1": "windows-1252",
  "iso-8859-7": "windows-1253",
  "iso-8859-8": "windows-1255",
  "iso-8859-9": "windows-1254",
};
/** Below this, chardet's preference is noise. */
const MIN_CONFIDENCE = 15;

/** A label for `TextDecoder`, or `ibm850`. */
export function guessEncoding(bytes: Uint8Array, use: "text" | "names"): string {
  const confidences = new Map(
    analyse(bytes).map(({ name, confidence }) => [SUPERSETS[name.toLowerCase()] ?? name.toLowerCase(), confidence]),
  );
  const confidence = (encoding: string) => confidences.get(encoding) ?? 0;
  const likeliest = (encodings: string[]) =>
    encodings.reduce((best, next) => (confidence(next) > Math.max(confidence(best), MIN_CONFIDENCE) ? next : best));

  const shares = DOUBLE_BYTE.map((candidate) => commonShare(bytes, candidate));
  const enough = Math.max(MIN_COMMON_SHARE, Math.max(...shares) - 0.05);
  const doubleByte = DOUBLE_BYTE.filter((_, index) => (shares[index] ?? 0) >= enough).map(({ encoding }) => encoding);
  if (doubleByte.length > 0) return likeliest(doubleByte);

  const high = bytes.filter((byte) => byte > 0x7f);
  const isLetter = (byte = 0) => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
  const inRuns = bytes.filter((byte, at) => byte > 0x7f && (bytes[at + 1] ?? 0) > 0x7f && !isLetter(bytes[at - 1]));
  const isLatin = inRuns.length < high.length / 2;
  // DOS has its letters in the range where Windows has punctuation.
  const isDos = high.filter((byte) => byte < 0xb0).length > high.length / 3;
  if (isDos && !isLatin) return "ibm866";
  return isDos && use === "names" ? "ibm850" : likeliest(isLatin ? LATIN : OTHER_SCRIPTS);
}

function commonShare(bytes: Uint8Array, { common, punctuation, lowestSecondByte }: DoubleByte): number {
  let hits = 0;
  let misses = 0;
  let lastEnd = -1;
  let isBeyondLatin = false;
  for (let at = 0; at < bytes.length; at++) {
    const [first = 0, second = 0] = [bytes[at], bytes[at + 1]];
    if (first < 0x80) continue;
    const code = first * 256 + second;
    const isWithin = ([from, to]: Span) => code >= from && code <= to && second >= lowestSecondByte;
    if (common.some(isWithin)) hits++;
    else if (!isWithin(punctuation)) misses++;
    // An accented letter and the plain one after it can pass for one such character, but hardly for a run of them.
    isBeyondLatin ||= (at === lastEnd && hits > 2) || second > 0x7f;
    if (second >= 0x40) lastEnd = ++at + 1;
  }
  return isBeyondLatin && hits > 0 ? hits / (hits + misses) : 0;
}
