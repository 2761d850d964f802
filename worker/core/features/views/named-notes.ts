import type { Condition } from "../../../contract/search/condition.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { linkOf } from "../../model/attributes/rows.ts";
import { rewriteSearchCalls } from "./rewrite-filter.ts";
import { rewriteSearch } from "./rewrite-search.ts";
import { listSavedSearches } from "./saved-searches.ts";
import { listViews } from "./views.ts";

/** The key of the link by which a term names a note. */
export function linkNamedBy(condition: Condition): string | undefined {
  const target = targetOf(condition);
  return target === undefined ? undefined : linkOf(target);
}

/** The title or the name by which a term names a note, as `in:Recipes` and `~author=Ursula` do. */
function targetOf(condition: Condition): string | undefined {
  if (condition.kind === "below") return condition.target;
  if (condition.kind !== "attribute" || condition.type !== "RELATION") return undefined;
  return condition.test?.value;
}

function collectTargets(text: string, walk: typeof rewriteSearch): Map<string, string> {
  const targets = new Map<string, string>();
  walk(text, (_, condition) => {
    const target = targetOf(condition);
    if (target !== undefined) targets.set(linkOf(target), target);
    return undefined;
  });
  return targets;
}

/** By their keys, the notes that a search names. */
export const targetsInSearch = (search: string) => collectTargets(search, rewriteSearch);

export const targetsInFilter = (filter: string) => collectTargets(filter, rewriteSearchCalls);

/** Whether a view or a saved search of the author names a note by this link's key. */
export function isNamedInSearches(sql: Sql, authorId: number, link: string): boolean {
  return (
    listViews(sql, authorId).some(({ filter }) => targetsInFilter(filter).has(link)) ||
    listSavedSearches(sql, authorId).some(({ search }) => targetsInSearch(search).has(link))
  );
}
