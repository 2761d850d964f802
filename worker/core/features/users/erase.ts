import { fragment, raw } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { allKeysOf, eraseKey } from "../../model/content/key-rows.ts";
import { userById } from "../../model/users/users.ts";
import { eraseAttachment } from "../../model/write/attachments.ts";
import { eraseSomeNotes } from "../../model/write/trash.ts";
import { reactionsBy, removeReaction } from "../reactions/reactions.ts";
import { eraseView, listViews } from "../views/views.ts";

const SLICE = 50;

/** Erases some of what a user has, and at last the user. Says whether there is more. */
export function eraseSomeOf(transaction: Transaction, userId: number): boolean {
  const { sql, record } = transaction;
  sql.run("UPDATE jobs SET state = 'CANCELLED' WHERE author_id = ? AND state IN ('RUNNING', 'UNDOING')", [userId]);
  if (eraseSomeNotes(transaction, (note) => fragment`${raw(note)}.author_id = ${userId}`)) return true;
  const attachments = sql.all<{ id: number; uid: string }>(
    "SELECT id, uid FROM attachments WHERE author_id = ? LIMIT ?",
    [userId, SLICE],
  );
  for (const attachment of attachments) eraseAttachment(transaction, attachment);
  if (attachments.length > 0) return true;

  for (const reaction of reactionsBy(sql, userId)) removeReaction(transaction, reaction);
  for (const { uid } of listViews(sql, userId)) eraseView(transaction, uid);
  for (const { id } of allKeysOf(sql, userId)) eraseKey(transaction, userId, id);
  record("user", userById(sql, userId).uid, { erased: true });
  sql.run("DELETE FROM settings WHERE user_id = ?", [userId]);
  for (const table of ["jobs", "tag_counts"]) sql.run(`DELETE FROM ${table} WHERE author_id = ?`, [userId]);
  sql.run("DELETE FROM users WHERE id = ?", [userId]);
  return false;
}
