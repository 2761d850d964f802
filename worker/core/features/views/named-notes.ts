import type { Condition } from "../../../contract/search/condition.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { linkOf } from "../../model/attributes/rows.ts";
import { rewriteSearchCalls } from "./rewrite-filter.ts";
import { type RewriteTerm, rewriteSearch } from "./rewrite-search.ts";
import { listSavedSearches } from "./saved-searches.ts";
import { listViews } from "./views.ts";

/** The key of the link by which a term names a note, as `in:Recipes` and `~author=Ursula` do. */
export function linkNamedBy(condition: Condition): string | undefined {
  if (condition.kind === "below") return linkOf(condition.target);
  if (condition.kind !== "attribute" || condition.type !== "RELATION" || !condition.test) return undefined;
  return linkOf(condition.test.value);
}

/** Whether a view or a saved search of the author names a note by this link's key. */
export function isNamedInSearches(sql: Sql, authorId: number, link: string): boolean {
  let isNamed = false;
  const look: RewriteTerm = (_, condition) => {
    if (linkNamedBy(condition) === link) isNamed = true;
    return undefined;
  };
  for (const { filter } of listViews(sql, authorId)) rewriteSearchCalls(filter, look);
  for (const { search } of listSavedSearches(sql, authorId)) rewriteSearch(search, look);
  return isNamed;
}
