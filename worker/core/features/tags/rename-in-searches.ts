import { fold } from "../../../contract/fold.ts";
import { loaded } from "../../../contract/loaded.ts";
import { isWithin } from "../../../contract/markdown/tags.ts";
import { fragment, type Sql, select } from "../../kernel/sql/sql.ts";
import { hasLockedNotes, storedOf } from "../../model/content/access.ts";
import { taggedAlike, tagsBeside } from "../../model/derived/tagged.ts";
import { isKeyUsed } from "../../model/search/holders.ts";
import { rewriteSearchCalls } from "../views/rewrite-filter.ts";
import { anyTerm, type RewriteTerm, rewriteSearch } from "../views/rewrite-search.ts";

export interface Rename {
  from: string;
  to: string;
}

/** What an old name still finds after a rename. A search then asks for both names. */
export interface Leftovers {
  /** Protected notes, which a rename leaves as they are. */
  inProtected: boolean;
  /** A label with that key, or a tag that differs in case or accents. */
  answersTo(folded: string): boolean;
}

export type FilterRenamer = (filter: string, rename: Rename, leftovers: Leftovers) => string;

export const renameInSearch = (search: string, rename: Rename, leftovers: Leftovers) =>
  rewriteSearch(search, renameTerm(rename, leftovers));

/** The CEL parser loads on first use. */
export async function loadFilterRenamer(): Promise<FilterRenamer> {
  const { renameInFilter } = await loaded(import("./rename-in-filter.ts"));
  return (filter, rename, leftovers) => {
    const renamed = renameInFilter(filter, rename.from, rename.to, leftovers.inProtected);
    return rewriteSearchCalls(renamed, renameTerm(rename, leftovers));
  };
}

function renameTerm({ from, to }: Rename, leftovers: Leftovers): RewriteTerm {
  return (term, condition) => {
    if (condition.kind !== "tag" || !isWithin(condition.folded, fold(from))) return undefined;
    const below = term.split("/").slice(from.split("/").length);
    const renamed = [to, ...below].join("/");
    const isSameTerm = fold(renamed) === condition.folded;
    if (isSameTerm || !(leftovers.inProtected || leftovers.answersTo(condition.folded))) return anyTerm(`#${renamed}`);
    return isWithin(fold(renamed), condition.folded) ? undefined : anyTerm(term, `#${renamed}`);
  };
}

/** For asking before the notes are changed. The answer is stored unencrypted, so it must not depend on what protected notes hold. */
export function leftoversOf(sql: Sql, authorId: number, from: string): Leftovers {
  const stored = storedOf(sql);
  let twins: Set<string> | undefined;
  return {
    inProtected: hasLockedNotes(stored, authorId),
    answersTo(folded) {
      twins ??= twinsOf(stored, authorId, from);
      return twins.has(folded) || isKeyUsed(stored, authorId, "LABEL", folded);
    },
  };
}

/** Whether a search for this tag finds any note that is not protected. */
export function isAnswered(sql: Sql, authorId: number, tag: string): boolean {
  const tagged = select(sql, fragment`SELECT 1 FROM ${taggedAlike(authorId, tag)} LIMIT 1`);
  return tagged.length > 0 || isKeyUsed(sql, authorId, "LABEL", fold(tag));
}

/** Folded: the tags that a search takes for `from` or one below it, though a rename does not. */
function twinsOf(sql: Sql, authorId: number, from: string): Set<string> {
  const staying = tagsBeside(sql, authorId, from).filter((tag) => !isWithin(tag, from));
  return new Set(staying.map(fold));
}
