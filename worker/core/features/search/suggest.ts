import { fold } from "../../../contract/fold.ts";
import { anyOf, type Condition } from "../../../contract/search/condition.ts";
import { parseSearch, TERM } from "../../../contract/search/parse.ts";
import type { Call } from "../../kernel/http/route.ts";
import { fragment, type Sql, select } from "../../kernel/sql/sql.ts";
import { createRequestPacer } from "../../kernel/store/pacer.ts";
import { candidateQuery } from "../../kernel/text/grams.ts";
import { findNotes, type Search } from "../../model/search/find.ts";
import { prepareSearch } from "../../model/search/in-slices.ts";

const WORD = /^[\p{L}\p{M}]{4,24}$/u;
const MAX_CORRECTIONS = 3;
/** A word this long may be two slips away from the one that was meant. */
const LONG_WORD = 8;
const READ_CHARACTERS = 100_000;

/**
 * Mends the words of a query that are in no note, and gives `""` unless the result finds something.
 * There is no dictionary to keep: the index is asked for near spellings, and words are picked from those notes.
 */
export async function suggest(
  call: Pick<Call, "sql" | "platform">,
  query: string,
  searchFor: (condition: Condition) => Search,
  timeZone?: string,
): Promise<string> {
  const { sql } = call;
  const pace = createRequestPacer(call.platform);

  async function finds(text: string): Promise<boolean> {
    await pace();
    return findNotes(sql, await prepareSearch(call, searchFor(parseSearch(text, timeZone)), 1)).length > 0;
  }

  if (await finds(query)) return "";
  const corrections = new Map<string, string>();
  for (const term of new Set(query.match(TERM))) {
    if (corrections.size >= MAX_CORRECTIONS) break;
    if (!WORD.test(term) || (await finds(term))) continue;
    corrections.set(term, nearestWord(sql, searchFor(anyOf([])), fold(term)) ?? term);
  }
  const mended = query.replace(TERM, (term) => corrections.get(term) ?? term);
  return mended !== query && (await finds(mended)) ? mended : "";
}

function nearestWord(sql: Sql, { scope }: Search, typed: string): string | undefined {
  const letters = [...typed];
  const isLong = letters.length >= LONG_WORD;
  const halves = isLong ? [letters.slice(0, 4), letters.slice(2, 6), letters.slice(-6, -2), letters.slice(-4)] : [];
  const noteIds = new Set<number>();
  for (const folded of new Set([...oneSlipFrom(letters), ...halves.map((part) => part.join(""))])) {
    const match = candidateQuery({ kind: "text", folded }) ?? "";
    const found = fragment`SELECT n.id FROM note_grams(${match}) g CROSS JOIN notes n WHERE n.id = g.rowid AND ${scope} LIMIT 8`;
    for (const { id } of select<{ id: number }>(sql, found)) noteIds.add(id);
  }

  const counts = new Map<string, number>();
  for (const id of noteIds) {
    const row = sql.get<{ text: string }>(
      "SELECT substr(folded_text, 1, ?) AS text FROM note_facts WHERE note_id = ?",
      [READ_CHARACTERS, id],
    );
    for (const word of row?.text.match(/[\p{L}\p{M}]+/gu) ?? []) {
      if (Math.abs(word.length - typed.length) <= 2) counts.set(word, (counts.get(word) ?? 0) + 1);
    }
  }
  const [best] = Array.from(counts, ([word, count]) => ({ word, count, slips: distance(letters, [...word]) }))
    .filter(({ slips }) => slips <= (isLong ? 2 : 1))
    .sort((a, b) => a.slips - b.slips || b.count - a.count);
  return best?.word;
}

/** Every spelling with one letter dropped, swapped with the next, replaced or added. */
function oneSlipFrom(letters: string[]): string[] {
  const alphabet = alphabetOf(letters[0] ?? "");
  const spell = (at: number, drop: number, ...added: string[]) => letters.toSpliced(at, drop, ...added).join("");
  return [...letters, ""].flatMap((letter, at) => [
    spell(at, 1),
    spell(at, 2, letters[at + 1] ?? "", letter),
    ...alphabet.flatMap((other) => [spell(at, 1, other), spell(at, 0, other)]),
  ]);
}

/** An alphabet lies within one block of 128 code points. Scripts with thousands of signs have none. */
function alphabetOf(letter: string): string[] {
  const block = (letter.codePointAt(0) ?? 0) & ~0x7f;
  if (block >= 0x3100) return [];
  const all = Array.from({ length: 0x80 }, (_, offset) => String.fromCodePoint(block + offset));
  return all.filter((other) => /[\p{L}\p{M}]/u.test(other) && fold(other) === other);
}

/** Edit distance, in which swapping two neighbours is one slip. */
function distance(a: string[], b: string[]): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  const cell = (row: number, column: number) => rows[row]?.[column] ?? Number.POSITIVE_INFINITY;
  a.forEach((letter, i) => {
    const row = [i + 1];
    rows.push(row);
    b.forEach((other, j) => {
      const swap = letter === b[j - 1] && other === a[i - 1] ? cell(i - 1, j - 1) + 1 : Number.POSITIVE_INFINITY;
      row.push(Math.min(cell(i, j + 1) + 1, cell(i + 1, j) + 1, cell(i, j) + Number(letter !== other), swap));
    });
  });
  return cell(a.length, b.length);
}
