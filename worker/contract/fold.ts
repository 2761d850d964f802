/** The one definition of "the same text", for indexing, querying and highlighting alike. */

/** Letters that Unicode does not decompose, but that people type without their stroke or ligature. */
const PLAIN_FORMS: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  þ: "th",
  ð: "d",
  đ: "d",
  ħ: "h",
  ł: "l",
  ø: "o",
  ŧ: "t",
  ς: "σ",
  "‘": "'",
  "’": "'",
  "“": '"',
  "”": '"',
};
const HAS_PLAIN_FORM = new RegExp(`[${Object.keys(PLAIN_FORMS).join("")}]`, "g");

/** Accents, tone marks and vowel points go. The vowel signs of Thai and Indic scripts are letters, and stay. */
const UNSEEN = /[[\p{M}&&\p{Diacritic}]\u0300-\u036f\u0653-\u0655\u0640\p{Default_Ignorable_Code_Point}]/gv;
const KATAKANA = /[\u30a1-\u30f6]/g;
const KATAKANA_TO_HIRAGANA = 0x60;
const BLANKS = /[\s\p{Cc}]{2,}|[[\s\p{Cc}]--[ ]]/gv;

/** A character with the marks and Hangul letters that may combine with it. */
const CLUSTER = /[\s\p{Cc}]+|.[\p{M}\u1160-\u11ff\uff9e\uff9f]*/gsu;

export function fold(text: string): string {
  return (isAscii(text) ? text.toLowerCase() : foldUnicode(text)).replace(BLANKS, " ");
}

const isAscii = (text: string) => !/\P{ASCII}/u.test(text);

function foldUnicode(text: string): string {
  return (
    text
      .normalize("NFKD")
      .replace(UNSEEN, "")
      // The way through upper case joins letters that share a capital, such as ı and i.
      .toUpperCase()
      .toLowerCase()
      .replace(HAS_PLAIN_FORM, (letter) => PLAIN_FORMS[letter] ?? letter)
      .replace(KATAKANA, (kana) => String.fromCharCode(kana.charCodeAt(0) - KATAKANA_TO_HIRAGANA))
      .normalize("NFC")
  );
}

type Range = [start: number, end: number];

/** Where folded `terms` occur in unfolded `text`: sorted ranges that do not overlap. */
export function findFolded(text: string, terms: string[]): Range[] {
  let folded = "";
  const origins: Range[] = [];
  for (const { 0: cluster, index } of text.matchAll(CLUSTER)) {
    const piece = fold(cluster);
    folded += piece;
    for (let unit = 0; unit < piece.length; unit++) origins.push([index, index + cluster.length]);
  }
  const ranges: Range[] = [];
  for (const term of terms.filter(Boolean)) {
    for (let at = folded.indexOf(term); at >= 0; at = folded.indexOf(term, at + term.length)) {
      const first = origins[at];
      const last = origins[at + term.length - 1];
      if (first && last) ranges.push([first[0], last[1]]);
    }
  }
  return mergeRanges(ranges);
}

function mergeRanges(ranges: Range[]): Range[] {
  const merged: Range[] = [];
  for (const [start, end] of ranges.sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && start <= previous[1]) previous[1] = Math.max(previous[1], end);
    else merged.push([start, end]);
  }
  return merged;
}
