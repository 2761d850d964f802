import type { View } from "../../contract/views.ts";
import type { Sql } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";

export interface ViewRow extends Omit<View, "name"> {
  uid: string;
}

export const listViews = (sql: Sql, authorId: number) =>
  sql.all<ViewRow>("SELECT uid, title, filter FROM views WHERE author_id = ? ORDER BY id", [authorId]);

export function writeView({ sql, record }: Transaction, authorId: number, { uid, title, filter }: ViewRow): string {
  record("view", uid);
  sql.run(
    `INSERT INTO views (uid, author_id, title, filter) VALUES (?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET title = excluded.title, filter = excluded.filter`,
    [uid, authorId, title, filter],
  );
  return uid;
}

export function eraseView({ sql, record }: Transaction, uid: string): number {
  const clock = record("view", uid, { erased: true });
  sql.run("DELETE FROM views WHERE uid = ?", [uid]);
  return clock;
}
