import type { Invitation } from "../../../contract/auth.ts";
import { ApiError } from "../../../contract/errors.ts";
import { randomId } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { formatTime } from "../../../contract/wire.ts";
import { randomText } from "../../kernel/bytes/secrets.ts";
import { sha256 } from "../../kernel/bytes/sha256.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { userById } from "../../model/users/users.ts";

/**
 * An invitation lets one person make an account while sign-up is closed, or come back to one that a restore has paused.
 * Only a hash of its secret is kept.
 */

const LIFETIME_SECONDS = 7 * 24 * 60 * 60;

interface InvitationRow {
  uid: string;
  user_id: number | null;
  description: string;
  create_time: number;
  expire_time: number;
}

export const findInvitation = ({ sql, now }: Platform, secret = "") =>
  sql.get<InvitationRow>("SELECT * FROM invitations WHERE hash = ? AND expire_time > ?", [
    sha256(secret),
    now() / 1000,
  ]);

export function requireInvitation(platform: Platform, secret: string): InvitationRow {
  const row = findInvitation(platform, secret);
  if (row) return row;
  throw new ApiError(
    "forbidden",
    message("invitation.expired", "This invitation has been used, has expired or was taken back. Ask for a new one."),
  );
}

/** Call it in the transaction that makes the account. */
export function spendInvitation(sql: Sql, secret: string | undefined): void {
  if (secret) sql.run("DELETE FROM invitations WHERE hash = ?", [sha256(secret)]);
}

export function withdrawInvitationsBy(sql: Sql, inviterId: number): void {
  sql.run("DELETE FROM invitations WHERE inviter_id = ?", [inviterId]);
}

/** One for a paused account replaces any earlier one for it. */
export function createInvitation({ store, actor }: Call<"">, description: string, userId: number | null = null) {
  const secret = randomText(32);
  // Not `call.write`: a retry cannot be given the same secret, which is not kept.
  const row = store.write(({ sql, now }) => {
    sql.run("DELETE FROM invitations WHERE expire_time <= ? OR user_id = ?", [now, userId]);
    return one<InvitationRow>(
      sql,
      `INSERT INTO invitations (uid, hash, inviter_id, user_id, description, create_time, expire_time)
       VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING *`,
      [randomId(), sha256(secret), actor.id, userId, description, now, now + LIFETIME_SECONDS],
    );
  });
  return { ...present(row), secret };
}

export const invitationRoutes = [
  route("GET invitations", ({ sql, platform }) => {
    const rows = sql.all<InvitationRow>("SELECT * FROM invitations WHERE expire_time > ? ORDER BY rowid DESC", [
      platform.now() / 1000,
    ]);
    return { invitations: rows.map(present) };
  }),
  route("POST invitations", (call) => createInvitation(call, call.body.description)),
  route("POST invitations:check", ({ sql, platform, body }) => {
    const { expire_time, user_id } = requireInvitation(platform, body.invitation);
    return {
      expireTime: formatTime(expire_time),
      username: user_id === null ? undefined : userById(sql, user_id).username,
    };
  }),
  route("DELETE invitations/{id}", ({ write, params }) => {
    write(({ sql }) => {
      const revoked = sql.get("DELETE FROM invitations WHERE uid = ? RETURNING 1", [params.id]);
      if (!revoked) {
        throw new ApiError(
          "notFound",
          message("invitation.not-found", "This invitation was not found. It may have been used already."),
        );
      }
      return null;
    });
    return {};
  }),
];

const present = (row: InvitationRow): Invitation => ({
  name: `invitations/${row.uid}`,
  description: row.description,
  createTime: formatTime(row.create_time),
  expireTime: formatTime(row.expire_time),
});
