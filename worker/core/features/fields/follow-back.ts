import type { Transaction } from "../../kernel/store/store.ts";
import { storedOf } from "../../model/content/access.ts";
import { noteById } from "../../model/notes/rows.ts";
import { rewriteNote } from "../../model/write/rewrite.ts";
import { rewriteViews } from "../views/follow.ts";
import { rewriteSearchCalls } from "../views/rewrite-filter.ts";
import { rewriteSearch } from "../views/rewrite-search.ts";
import { listSavedSearches } from "../views/saved-searches.ts";
import { listViews } from "../views/views.ts";
import { putAttributes } from "./note-change.ts";
import { changesKey, type FieldRename, reversed } from "./rename.ts";
import { type Definition, scopeOf } from "./scope.ts";
import { leftoversOf, renameTermIfSpelled } from "./searches.ts";
import { renamedSettings } from "./settings.ts";

/** Views, searches and collections that were set up after a field's rename follow it back when that is undone. */

/** If none of them has the new name before the rename, one that has it at the time of an undo means this field. */
export function isNewNameUnused(transaction: Transaction, authorId: number, rename: FieldRename): boolean {
  // The answer is stored unencrypted, so it must not depend on what protected notes hold.
  const sql = storedOf(transaction.sql);
  const back = reversed(rename);
  const rewriteTerm = renameTermIfSpelled(back, { hasValues: false, hasTag: false });
  return (
    listViews(sql, authorId).every(({ filter }) => rewriteSearchCalls(filter, rewriteTerm) === filter) &&
    listSavedSearches(sql, authorId).every(({ search }) => rewriteSearch(search, rewriteTerm) === search) &&
    (!changesKey(back) || renamedSettings({ ...transaction, sql }, authorId, back, undefined).size === 0)
  );
}

/** After the values have their old name again. It changes either the protected notes, or the others and the views. */
export function followBack(
  transaction: Transaction,
  { definition, rename }: { definition: Definition; rename: FieldRename },
  among: "protected" | "plain",
): void {
  const { sql } = transaction;
  const { authorId } = definition;
  const back = reversed(rename);
  const scope = scopeOf(sql, definition);
  const leftovers = leftoversOf(sql, authorId, back, scope, []);
  const rewriteTerm = renameTermIfSpelled(back, leftovers);
  const isMeant = (noteId: number) => !!noteById(sql, noteId).isProtected === (among === "protected");
  if (among === "plain") rewriteViews(transaction, authorId, (filter) => rewriteSearchCalls(filter, rewriteTerm));
  for (const { noteId, search } of listSavedSearches(sql, authorId)) {
    const rewritten = rewriteSearch(search, rewriteTerm);
    if (rewritten !== search && isMeant(noteId)) rewriteNote(transaction, noteId, rewritten);
  }
  if (!changesKey(back)) return;
  for (const [noteId, labels] of renamedSettings(
    transaction,
    authorId,
    back,
    leftovers.hasValues ? scope : undefined,
  )) {
    if (isMeant(noteId)) putAttributes(transaction, noteId, labels);
  }
}
