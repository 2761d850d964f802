import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { UserRow } from "../../model/users/users.ts";
import { setPassword } from "./passwords.ts";
import { removeTotp } from "./totp.ts";

/** A backup may have a member who was put out since, or a password that was changed. So each account has to be let back in. */

export function assertNotPaused(user: UserRow): void {
  if (!user.is_paused) return;
  throw new ApiError(
    "forbidden",
    message(
      "account.paused",
      "This server was restored from a backup, so your account is paused. Ask an admin to let you back in.",
    ),
  );
}

/** Nobody in the app can let anyone in, so it is up to whoever runs the server. */
export const needsRestoreCode = (sql: Sql) =>
  sql.get<{ all: number | null }>(`SELECT min(is_paused) AS "all" FROM users WHERE role = 'ADMIN' AND state = 'NORMAL'`)
    ?.all === 1;

/** The account signs in as it did when the backup was made. */
export function resumeAccount(sql: Sql, userId: number): void {
  sql.run("UPDATE users SET is_paused = 0 WHERE id = ?", [userId]);
  sql.run("DELETE FROM invitations WHERE user_id = ?", [userId]);
}

/** None of the backup's ways to sign in stays, since any of them may have been taken from an intruder. */
export function resumeWithNewSignIn(sql: Sql, userId: number, passwordHash?: string): void {
  setPassword(sql, userId, passwordHash);
  removeTotp(sql, userId);
  sql.run("DELETE FROM identities WHERE user_id = ?", [userId]);
  resumeAccount(sql, userId);
}
