import type { Transaction } from "../../kernel/store/store.ts";
import { storedOf } from "../../model/content/access.ts";
import { deferRename } from "../../model/write/content/deferred-renames.ts";
import { rewriteNote } from "../../model/write/rewrite.ts";
import { type ChangedView, restoreViews, rewriteViews } from "../views/follow.ts";
import { listSavedSearches } from "../views/saved-searches.ts";
import { listViews } from "../views/views.ts";
import {
  type FilterRenamer,
  isAnswered,
  type Leftovers,
  leftoversOf,
  type Rename,
  renameInSearch,
} from "./rename-in-searches.ts";

/** What a rename's job keeps of the searches that follow the tag. */
export interface Following {
  views: ChangedView[];
  inProtected: boolean;
  /** Folded: the old names that the saved searches go on asking for. */
  keptNames: string[];
  /** No note or search had the new name, so a search that has it at the time of an undo means this tag. */
  wasNameFree: boolean;
  /** The id under which protected saved searches follow. */
  deferredId?: string;
}

const NO_LEFTOVERS: Leftovers = { inProtected: false, answersTo: () => false };

const reversed = ({ from, to }: Rename): Rename => ({ from: to, to: from });

const ofTag = ({ from, to }: Rename) => ({ kind: "tag" as const, from, to });

/** Rewrites the views, and gives the row ids of the saved searches that the job has to rewrite. */
export function startFollowing(
  transaction: Transaction,
  authorId: number,
  rename: Rename,
  renameInFilter: FilterRenamer,
): { following: Following; noteIds: number[] } {
  const stored = storedOf(transaction.sql);
  const savedSearches = listSavedSearches(stored, authorId);
  const back = reversed(rename);
  const wasNameFree =
    !isAnswered(stored, authorId, rename.to) &&
    listViews(stored, authorId).every(({ filter }) => renameInFilter(filter, back, NO_LEFTOVERS) === filter) &&
    savedSearches.every(({ search }) => renameInSearch(search, back, NO_LEFTOVERS) === search);

  const leftovers = leftoversOf(transaction.sql, authorId, rename.from);
  const { inProtected } = leftovers;
  const views = rewriteViews(transaction, authorId, (filter) => renameInFilter(filter, rename, leftovers));
  const keptNames: string[] = [];
  function answersTo(folded: string): boolean {
    const isKept = leftovers.answersTo(folded);
    if (isKept) keptNames.push(folded);
    return isKept;
  }
  const noteIds = savedSearches
    .filter(({ search }) => renameInSearch(search, rename, { inProtected, answersTo }) !== search)
    .map(({ noteId }) => noteId);
  const deferredId = transaction.newId();
  deferRename(transaction, authorId, { id: deferredId, of: ofTag(rename), isUndo: false });
  return { following: { views, inProtected, keptNames, wasNameFree, deferredId }, noteIds };
}

/** Gives the same whenever it is asked, so that an undo can tell what the job did. */
export const renameInSavedSearch = (search: string, rename: Rename, { inProtected, keptNames }: Following) =>
  renameInSearch(search, rename, { inProtected, answersTo: (folded) => keptNames.includes(folded) });

/** After the notes have their old tag again. */
export function followBack(
  transaction: Transaction,
  authorId: number,
  rename: Rename,
  following: Following,
  renameInFilter: FilterRenamer,
): void {
  const { sql } = transaction;
  restoreViews(transaction, authorId, following.views);
  if (following.deferredId)
    deferRename(transaction, authorId, { id: following.deferredId, of: ofTag(rename), isUndo: true });
  if (!following.wasNameFree) return;
  const back = reversed(rename);
  const leftovers: Leftovers = { inProtected: false, answersTo: (folded) => isAnswered(sql, authorId, folded) };
  rewriteViews(transaction, authorId, (filter) => renameInFilter(filter, back, leftovers));
  for (const { noteId, search } of listSavedSearches(sql, authorId)) {
    const content = renameInSearch(search, back, leftovers);
    if (content !== search) rewriteNote(transaction, noteId, content);
  }
}
