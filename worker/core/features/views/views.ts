import type { View } from "../../../contract/views.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { hook } from "../../kernel/store/hooks.ts";
import type { Transaction } from "../../kernel/store/store.ts";

export interface ViewRow extends Omit<View, "name"> {
  uid: string;
}

export const listViews = (sql: Sql, authorId: number) =>
  sql.all<ViewRow>("SELECT uid, title, filter, order_by AS orderBy FROM views WHERE author_id = ? ORDER BY id", [
    authorId,
  ]);

/** The old filter of a new view is empty. */
export const viewWritten =
  hook<(transaction: Transaction, authorId: number, view: ViewRow, oldFilter: string) => void>("viewWritten");

export function writeView(transaction: Transaction, authorId: number, view: ViewRow): string {
  const { sql, record } = transaction;
  const { uid, title, filter, orderBy = "" } = view;
  const oldFilter = sql.get<{ filter: string }>("SELECT filter FROM views WHERE uid = ?", [uid])?.filter ?? "";
  record("view", uid);
  sql.run(
    `INSERT INTO views (uid, author_id, title, filter, order_by) VALUES (?, ?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET title = excluded.title, filter = excluded.filter, order_by = excluded.order_by`,
    [uid, authorId, title, filter, orderBy],
  );
  for (const handle of transaction.handlersOf(viewWritten)) handle(transaction, authorId, view, oldFilter);
  return uid;
}

export function eraseView({ sql, record }: Transaction, uid: string): number {
  const clock = record("view", uid, { erased: true });
  sql.run("DELETE FROM views WHERE uid = ?", [uid]);
  return clock;
}
