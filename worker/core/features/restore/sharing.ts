import type { Transaction } from "../../kernel/store/store.ts";
import { moveToEndOfLog } from "../../model/replica/versions.ts";
import { sharedBy } from "../notes/sharing.ts";

/** A note that a backup shares may have been made private or deleted since, which only its author knows. */

export function pauseSharing(transaction: Transaction): void {
  const { sql } = transaction;
  const authors = sql.all<{ uid: string }>(
    `UPDATE users SET is_sharing_paused = 1
     WHERE id IN (SELECT author_id FROM notes WHERE state = 'NORMAL' AND (visibility != 'PRIVATE' OR comment_on IS NOT NULL))
     RETURNING uid`,
  );
  for (const { uid } of authors) moveToEndOfLog(sql, sharedBy(transaction, uid));
}

export function resumeSharing(transaction: Transaction, userUid: string): void {
  const { sql } = transaction;
  sql.run("UPDATE users SET is_sharing_paused = 0 WHERE uid = ?", [userUid]);
  moveToEndOfLog(sql, sharedBy(transaction, userUid));
}
