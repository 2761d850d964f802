import type { Sql } from "../../kernel/sql/sql.ts";
import { moveToEndOfLog } from "../../model/replica/versions.ts";
import { sharedBy } from "../notes/synced.ts";

/** A note that a backup shares may have been made private or deleted since, which only its author knows. */

export function pauseSharing(sql: Sql): void {
  const authors = sql.all<{ uid: string }>(
    `UPDATE users SET is_sharing_paused = 1
     WHERE id IN (SELECT author_id FROM notes WHERE state = 'NORMAL' AND (visibility != 'PRIVATE' OR comment_on IS NOT NULL))
     RETURNING uid`,
  );
  for (const { uid } of authors) moveToEndOfLog(sql, sharedBy(sql, uid));
}

export function resumeSharing(sql: Sql, userUid: string): void {
  sql.run("UPDATE users SET is_sharing_paused = 0 WHERE uid = ?", [userUid]);
  moveToEndOfLog(sql, sharedBy(sql, userUid));
}
