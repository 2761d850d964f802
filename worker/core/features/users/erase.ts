import { userErasing } from "../../kernel/feature.ts";
import { fragment, raw } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { eraseSomeNotes } from "../../model/trash/subtrees.ts";
import { userById } from "../../model/users/users.ts";
import { eraseAttachment } from "../../model/write/attachments.ts";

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

  // An entity may need those that are declared before it, so the last goes first.
  for (const eraseOwnedBy of transaction.handlersOf(userErasing).toReversed()) eraseOwnedBy(transaction, userId);
  record("user", userById(sql, userId).uid, { erased: true });
  sql.run("DELETE FROM jobs WHERE author_id = ?", [userId]);
  sql.run("DELETE FROM tag_counts WHERE author_id = ?", [userId]);
  sql.run("DELETE FROM users WHERE id = ?", [userId]);
  return false;
}
