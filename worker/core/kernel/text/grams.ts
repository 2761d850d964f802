import { type Condition, conjuncts, FACTS, type Fact } from "../../../contract/search/condition.ts";
import { utf8 } from "../bytes/utf8.ts";

/*
 * The index holds, for every position in every word, the few characters that start there. Any
 * part of a word is then either a set of whole grams or the prefix of one. The index only narrows
 * the candidates: each is checked against its text afterwards.
 */

const ALPHABETIC_GRAM = 4;
/** From here on, in CJK scripts and emoji, two characters say as much as four letters. */
const FIRST_WIDE_CODE_POINT = 0x2e80;
const WIDE_GRAM = 2;
/** Further tokens cost more to intersect than they save. */
const MAX_QUERY_TOKENS = 8;
/** Among fewer, so few come twice that it costs more to find them than to index them. */
const MANY_GRAMS = 5000;
/** Indexing more would keep other requests waiting, and a text that has so many is a candidate for most queries anyway. */
const MAX_GRAMS = 40_000;
/** The token of a text that has more. Every search tries it. */
const PARTLY_INDEXED = "#partly#";

/** The text to store in `note_grams`. A gram may be in it twice, and is indexed once. */
export function indexTokens(foldedText: string, foldedTags: string[], facts: Fact[]): string {
  return [...foldedTags.map(tagToken), ...facts.map(factToken), textTokens(foldedText)].join(" ");
}

export function textTokens(foldedText: string): string {
  const words = foldedText.replaceAll("\n", " ").split(" ");
  if (foldedText.length <= MANY_GRAMS) {
    const grams: string[] = [];
    for (const word of new Set(words)) forEachGram(word, (gram) => void grams.push(gram));
    return grams.join(" ");
  }
  const grams = new Set<string>();
  for (const word of new Set(words)) {
    forEachGram(word, (gram) => grams.add(gram).size >= MAX_GRAMS);
    if (grams.size >= MAX_GRAMS) return [...grams, PARTLY_INDEXED].join(" ");
  }
  return [...grams].join(" ");
}

/** Widens an FTS5 query to the notes of which the index cannot tell. */
export const orPartlyIndexed = (query: string) => `(${query}) OR ${quote(PARTLY_INDEXED)}`;

/** An FTS5 query that finds at least the notes that satisfy `condition`, if the index can help. */
export function candidateQuery(condition: Condition): string | undefined {
  const { whole, prefixes } = combine(conjuncts(condition).map(requiredTokens));
  if (whole.length > 0) return [...new Set(whole)].slice(0, MAX_QUERY_TOKENS).join(" AND ");
  // A prefix reads every gram under it, so only the most telling one is worth asking for.
  const [longest] = prefixes.sort((a, b) => utf8Length(b) - utf8Length(a));
  return longest && `${quote(longest)} *`;
}

interface Required {
  /** FTS5 expressions. */
  whole: string[];
  prefixes: string[];
}

function requiredTokens(condition: Condition): Required {
  switch (condition.kind) {
    case "or": {
      const branches = condition.parts.map(candidateQuery);
      const isNarrowed = branches.length > 0 && branches.every(Boolean);
      return { whole: isNarrowed ? [`(${branches.join(" OR ")})`] : [], prefixes: [] };
    }
    case "flag":
      return {
        whole: FACTS.filter((fact) => fact === condition.flag).map((fact) => quote(factToken(fact))),
        prefixes: [],
      };
    case "text":
      return combine(condition.folded.split(" ").map(wordTokens));
    case "tag":
      return { whole: [quote(tagToken(condition.folded))], prefixes: [] };
    default:
      return combine([]);
  }
}

function wordTokens(word: string): Required {
  const grams: string[] = [];
  forEachGram(word, (gram, isWhole) => {
    if (isWhole) grams.push(gram);
  });
  // Neighbouring grams overlap, so every other one, and the last, cover the word.
  const whole = grams.filter((_, index) => index % 2 === 0 || index === grams.length - 1);
  return { whole: whole.map(quote), prefixes: [word] };
}

const combine = (parts: Required[]): Required => ({
  whole: parts.flatMap((part) => part.whole),
  prefixes: parts.flatMap((part) => part.prefixes),
});

/** Stops when `visit` gives true. */
function forEachGram(word: string, visit: (gram: string, isWhole: boolean) => boolean | undefined): void {
  const next = (index: number) => index + ((word.codePointAt(index) ?? 0) > 0xffff ? 2 : 1);
  for (let start = 0; start < word.length; start = next(start)) {
    const length = word.charCodeAt(start) < FIRST_WIDE_CODE_POINT ? ALPHABETIC_GRAM : WIDE_GRAM;
    let end = start;
    for (let taken = 0; taken < length; taken++) end = next(end);
    if (visit(word.slice(start, end), end <= word.length)) return;
  }
}

/** Longer than any gram, so the two never collide. */
const tagToken = (folded: string) => `#tag#${folded.replaceAll(" ", "")}`;
const factToken = (fact: Fact) => `#has#${fact}`;
const quote = (token: string) => `"${token.replaceAll('"', '""')}"`;
const utf8Length = (text: string) => utf8(text).length;
