import { readTag } from "../markdown/tags.ts";
import { allOf, type Condition } from "./condition.ts";
import { fold } from "./fold.ts";

/** An optional minus, then a phrase or a word. A phrase that is still being typed runs to the end. */
const TERM = /(-?)(?:["“„]([^"“”]+)(?:["“”]|$)|(\S+))/g;

/** Reads what a person typed into the search box. Whatever is not syntax is text, so it never fails. */
export function parseSearch(query: string): Condition {
  const parts: Condition[] = [];
  for (const [, minus, phrase, word = ""] of query.toWellFormed().matchAll(TERM)) {
    const part = phrase === undefined ? wordCondition(word) : textCondition(phrase);
    if (part) parts.push(minus ? { kind: "not", part } : part);
  }
  return allOf(parts);
}

function wordCondition(word: string): Condition | undefined {
  const match = readTag(word, 0);
  return match?.end === word.length ? { kind: "tag", folded: fold(match.tag) } : textCondition(word);
}

function textCondition(text: string): Condition | undefined {
  const folded = fold(text).trim();
  return folded ? { kind: "text", folded } : undefined;
}
