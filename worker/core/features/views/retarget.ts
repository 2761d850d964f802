import { noteName } from "../../../contract/ids.ts";
import { MAX_FILTER_LENGTH } from "../../../contract/limits.ts";
import { asTarget } from "../../../contract/markdown/wiki-links.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { isProtected } from "../../model/content/access.ts";
import type { NoteRow } from "../../model/notes/rows.ts";
import { rewriteNote } from "../../model/write/rewrite.ts";
import { linkNamedBy } from "./named-notes.ts";
import { rewriteSearchCalls } from "./rewrite-filter.ts";
import { anyTerm, type RewriteTerm, rewriteSearch, spellValue } from "./rewrite-search.ts";
import { listSavedSearches } from "./saved-searches.ts";
import { listViews, writeView } from "./views.ts";

/** `in:`, or a relation's key with its operator. */
const BEFORE_TITLE = /^(?:in:|~[^=!<>]+(?:!=|[=<>]=?))/i;

/**
 * Makes the views and saved searches that name a note by `link` name it by `title`. They name it by its id if no title is
 * given, if a search cannot spell it, or if it is protected and they are not.
 */
export function retargetSearches(
  transaction: Transaction,
  note: Pick<NoteRow, "id" | "uid" | "authorId">,
  link: string,
  title = "",
): void {
  const { sql } = transaction;
  const byId = retargetTerm(link, noteName(note.uid));
  const byTitle = retargetTerm(link, spellValue(asTarget(title)) ?? noteName(note.uid));
  const unprotected = isProtected(sql, note.id) ? byId : byTitle;

  for (const view of listViews(sql, note.authorId)) {
    const filter = rewriteSearchCalls(view.filter, unprotected);
    if (filter === view.filter || filter.length > MAX_FILTER_LENGTH) continue;
    writeView(transaction, note.authorId, { ...view, filter });
  }
  for (const saved of listSavedSearches(sql, note.authorId)) {
    const content = rewriteSearch(saved.search, saved.isProtected ? byTitle : unprotected);
    if (content !== saved.search) rewriteNote(transaction, saved.noteId, content);
  }
}

/** Writes other targets into the terms whose keys the map has, if a search can spell them. */
export function retargetSearch(search: string, targets: Map<string, string>): string {
  return rewriteSearch(search, (term, condition) => {
    const link = linkNamedBy(condition) ?? "";
    const target = spellValue(targets.get(link) ?? "");
    return target ? retargetTerm(link, target)(term, condition) : undefined;
  });
}

export function retargetTerm(link: string, target: string): RewriteTerm {
  return (term, condition) => {
    if (linkNamedBy(condition) !== link) return undefined;
    return anyTerm(`${BEFORE_TITLE.exec(term)?.[0]}${target}`);
  };
}
