import { wantedTexts } from "../../contract/search/condition.ts";
import { fold } from "../../contract/search/fold.ts";
import { one, type Sql } from "../store/sql.ts";
import { type FoundPage, findNotes, type Search } from "./find.ts";
import { encodePosition } from "./order.ts";

/** So many of the newest matches are ranked, which keeps a common word quick. Older ones follow by date. */
const RANKED = 1000;
const SCORED_CHARACTERS = 20_000;
/** BM25's constants. */
const SATURATION = 1.2;
const LENGTH_WEIGHT = 0.75;
const USUAL_LENGTH = 400;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** A page in order of relevance. `byDate` gives the pages that follow the ranked notes. */
export function rankedPage(sql: Sql, search: Search, token = "", byDate: (token: string) => FoundPage): FoundPage {
  if (!/^(rank-\d{1,4})?$/.test(token)) return byDate(token);
  const found = findNotes(sql, { ...search, limit: RANKED + 1 });
  const terms = wantedTexts(search.condition);
  const ranked = found
    .slice(0, RANKED)
    .map(({ id }) => ({ id, score: score(sql, id, terms) }))
    .sort((a, b) => b.score - a.score);
  const start = Number(token.replace("rank-", ""));
  const end = start + search.limit;
  const lastRanked = found.length > RANKED && found[RANKED - 1];
  return {
    ids: ranked.slice(start, end).map(({ id }) => id),
    positions: [],
    nextPageToken: end < ranked.length ? `rank-${end}` : lastRanked ? encodePosition(search.order, lastRanked) : "",
  };
}

/** A term counts for most in the title or as a tag, then as a whole word, then at the start of one. */
function score(sql: Sql, noteId: number, terms: string[]): number {
  const { text, title, tags } = one<{ text: string; title: string; tags: string }>(
    sql,
    `SELECT substr(folded_text, 1, ?) AS text, title || ' ' || heading AS title, folded_tags AS tags
     FROM note_facts JOIN note_bodies USING (note_id) WHERE note_id = ?`,
    [SCORED_CHARACTERS, noteId],
  );
  const damping = SATURATION * (1 - LENGTH_WEIGHT + (LENGTH_WEIGHT * text.length) / USUAL_LENGTH);
  return terms.reduce((sum, term) => {
    const weight = weightIn(text, term);
    return (
      sum +
      weight / (weight + damping) +
      Math.min(1, weightIn(fold(title), term)) +
      (tags.includes(`\n${term}\n`) ? 0.5 : 0)
    );
  }, 0);
}

function weightIn(text: string, term: string): number {
  let weight = 0;
  for (let at = text.indexOf(term); at >= 0; at = text.indexOf(term, at + term.length)) {
    const [starts, ends] = [at - 1, at + term.length].map((index) => !WORD_CHARACTER.test(text.charAt(index)));
    weight += starts ? (ends ? 1 : 0.3) : 0.1;
  }
  return weight;
}
