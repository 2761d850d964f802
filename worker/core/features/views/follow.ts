import { applyChanges, type Change, diffText, followRange } from "../../../contract/diff.ts";
import { ApiError } from "../../../contract/errors.ts";
import { MAX_FILTER_LENGTH } from "../../../contract/limits.ts";
import { message } from "../../../contract/message.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { listViews, writeView } from "./views.ts";

/** Views follow what they name when that is renamed, and follow it back. */

export interface ChangedView {
  uid: string;
  before: string;
  after: string;
}

export function rewriteViews(
  transaction: Transaction,
  authorId: number,
  rewrite: (filter: string) => string,
): ChangedView[] {
  const changed: ChangedView[] = [];
  for (const view of listViews(transaction.sql, authorId)) {
    const filter = rewrite(view.filter);
    if (filter === view.filter) continue;
    if (filter.length > MAX_FILTER_LENGTH) {
      throw new ApiError(
        "precondition",
        message("view.rename-too-long", 'With the new name, the view "{title}" would be too long. Shorten it first.', {
          title: view.title,
        }),
      );
    }
    writeView(transaction, authorId, { ...view, filter });
    changed.push({ uid: view.uid, before: view.filter, after: filter });
  }
  return changed;
}

export function restoreViews(transaction: Transaction, authorId: number, changed: ChangedView[]): void {
  for (const view of listViews(transaction.sql, authorId)) {
    const change = changed.find(({ uid }) => uid === view.uid);
    const filter = change ? undoRewrite(change.before, change.after, view.filter) : view.filter;
    if (filter !== view.filter && filter.length <= MAX_FILTER_LENGTH)
      writeView(transaction, authorId, { ...view, filter });
  }
}

/** Later edits of the search stay. If one touches what was rewritten, nothing is undone: half of it might not be a search. */
export function undoRewrite(before: string, after: string, current: string): string {
  const laterEdits = diffText(after, current);
  const undoing: Change[] = [];
  for (const { start, end, text } of diffText(after, before)) {
    const place = followRange(laterEdits, start, end);
    if (!place) return current;
    undoing.push({ ...place, text });
  }
  return applyChanges(current, undoing);
}
