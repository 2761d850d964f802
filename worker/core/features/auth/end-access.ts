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
