import type { Caller } from "../../kernel/actor.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { withdrawInvitationsBy } from "./invitations.ts";
import { endSessions } from "./sessions.ts";

interface Exceptions {
  /** Their own session, device or token stays. */
  caller?: Caller;
  keepTokens?: boolean;
}

/** Ends a user's sessions, linked devices and access tokens, and the invitations that any of those may have made. */
export function endAccess(sql: Sql, userId: number, { caller, keepTokens = false }: Exceptions = {}): void {
  const ownToken = caller?.tokenUid ?? "";
  endSessions(sql, userId, caller?.sessionUid);
  withdrawInvitationsBy(sql, userId);
  // The caller's device would otherwise go with the token that it was linked with.
  sql.run("UPDATE access_tokens SET parent_uid = NULL WHERE uid = ? AND user_id = ?", [ownToken, userId]);
  sql.run(
    "DELETE FROM access_tokens WHERE user_id = ? AND uid != ? AND (NOT ? OR uid IN (SELECT token_uid FROM devices))",
    [userId, ownToken, Number(keepTokens)],
  );
}

/** Whoever had a way into the account may have added one of these, and would go on getting its notes. Its owner decides on each. */
export function pauseLinksAndWebhooks(sql: Sql, userId: number): void {
  sql.run("UPDATE shares SET is_paused = 1 WHERE (SELECT author_id FROM notes WHERE id = note_id) = ?", [userId]);
  sql.run("UPDATE webhooks SET is_paused = 1 WHERE user_id = ?", [userId]);
  sql.run(
    "DELETE FROM deliveries WHERE due_time IS NOT NULL AND webhook_id IN (SELECT id FROM webhooks WHERE user_id = ?)",
    [userId],
  );
}
