import { type Condition, conjuncts } from "../../../contract/search/condition.ts";
import { parseSearch, TERM } from "../../../contract/search/parse.ts";

/** The terms that take the place of one. A note must match any of them, or all. */
export interface Replacement {
  terms: string[];
  match: "any" | "all";
}

/** Gets a term without its minus, as it is written and as it is understood. Gives nothing for one that stays. */
export type RewriteTerm = (term: string, condition: Condition) => Replacement | undefined;

/** Terms that `OR` joins, and where they stand in the search. */
interface Group {
  start: number;
  end: number;
  terms: { minus: string; text: string }[];
}

/** A search has no brackets, so each replacement that needs all of its terms doubles the group around it. */
const MAX_COPIES = 64;

export const anyTerm = (...terms: string[]): Replacement => ({ terms, match: "any" });

/** A value or a title as a search spells it. One that holds a quotation mark cannot be spelled. */
export function spellValue(value: string): string | undefined {
  if (!value || /["“”„]/.test(value)) return undefined;
  return /[\s=<>]/.test(value) ? `"${value}"` : value;
}

/** Replaces some terms of a search, and leaves the rest as it is written. */
export function rewriteSearch(search: string, rewrite: RewriteTerm): string {
  let result = "";
  let copied = 0;
  for (const group of groupsOf(search)) {
    const rewritten = rewriteGroup(group, rewrite);
    if (rewritten === undefined) continue;
    result += search.slice(copied, group.start) + rewritten;
    copied = group.end;
  }
  return result + search.slice(copied);
}

function groupsOf(search: string): Group[] {
  const groups: Group[] = [];
  let isJoining = false;
  for (const { 0: source, 1: minus = "", index } of search.matchAll(TERM)) {
    const last = groups.at(-1);
    if (source === "OR" && last) {
      isJoining = true;
      continue;
    }
    const term = { minus, text: source.slice(minus.length) };
    const end = index + source.length;
    if (isJoining && last) {
      last.terms.push(term);
      last.end = end;
    } else {
      groups.push({ start: index, end, terms: [term] });
    }
    isJoining = false;
  }
  return groups;
}

function rewriteGroup(group: Group, rewrite: RewriteTerm): string | undefined {
  let copies: string[][] = [[]];
  let isChanged = false;
  for (const { minus, text } of group.terms) {
    const [condition] = conjuncts(parseSearch(text));
    const replacement = condition && rewrite(text, condition);
    if (replacement) isChanged = true;
    const { terms, match } = replacement ?? anyTerm(text);
    const signed = terms.map((term) => minus + term);
    const needsAll = minus ? match === "any" : match === "all";
    copies = copies.flatMap((copy) => (needsAll ? signed.map((term) => [...copy, term]) : [[...copy, ...signed]]));
    if (copies.length > MAX_COPIES) return undefined;
  }
  if (!isChanged) return undefined;
  return copies.map((copy) => [...new Set(copy)].join(" OR ")).join(" ");
}
