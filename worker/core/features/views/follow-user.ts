import { userName } from "../../../contract/ids.ts";
import { MAX_FILTER_LENGTH } from "../../../contract/limits.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { rewriteQuotedTexts } from "./rewrite-filter.ts";
import { listViews, writeView } from "./views.ts";

/** Makes the views that name a user, as `creator == "users/ana"` does, follow a new username. Without `authorId`, everyone's do. */
export function followUserRename(transaction: Transaction, from: string, to: string, authorId?: number): void {
  const { sql } = transaction;
  if (from === to) return;
  const authors = sql.all<{ id: number }>(
    "SELECT DISTINCT author_id AS id FROM views WHERE instr(filter, 'creator') AND author_id = coalesce(?, author_id)",
    [authorId ?? null],
  );
  for (const { id } of authors) {
    for (const view of listViews(sql, id).filter(({ filter }) => filter.includes("creator"))) {
      const filter = rewriteQuotedTexts(view.filter, (text) => (text === userName(from) ? userName(to) : text));
      if (filter !== view.filter && filter.length <= MAX_FILTER_LENGTH) writeView(transaction, id, { ...view, filter });
    }
  }
}
