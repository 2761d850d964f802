import type { View } from "../../../contract/views.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";

export interface ViewRow extends Omit<View, "name"> {
  uid: string;
}

export const listViews = (sql: Sql, authorId: number) =>
  sql.all<ViewRow>("SELECT uid, title, filter, order_by AS orderBy FROM views WHERE author_id = ? ORDER BY id", [
    authorId,
  ]);

export function writeView({ sql, record }: Transaction, authorId: number, view: ViewRow): string {
  const { uid, title, filter, orderBy = "" } = view;
  record("view", uid);
  sql.run(
    `INSERT INTO views (uid, author_id, title, filter, order_by) VALUES (?, ?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET title = excluded.title, filter = excluded.filter, order_by = excluded.order_by`,
    [uid, authorId, title, filter, orderBy],
  );
  return uid;
}

export function eraseView({ sql, record }: Transaction, uid: string): number {
  const clock = record("view", uid, { erased: true });
  sql.run("DELETE FROM views WHERE uid = ?", [uid]);
  return clock;
}
