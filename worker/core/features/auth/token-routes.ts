import type { AccessToken } from "../../../contract/auth.ts";
import { ApiError } from "../../../contract/errors.ts";
import { userName } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { formatTime } from "../../../contract/wire.ts";
import type { Actor } from "../../kernel/actor.ts";
import { randomText } from "../../kernel/bytes/secrets.ts";
import { sha256 } from "../../kernel/bytes/sha256.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { one } from "../../kernel/sql/sql.ts";
import { requireSelf, requireSelfOrAdmin } from "../../model/users/users.ts";
import { TOKEN_PREFIX } from "./admit.ts";
import { confirmCaller } from "./confirm.ts";
import { SESSION_SECONDS, type SessionRow } from "./sessions.ts";

const DAY = 24 * 60 * 60;

interface TokenRow {
  uid: string;
  description: string;
  create_time: number;
  expire_time: number | null;
  use_time: number | null;
  is_paused: number;
}

/** Listing and revoking what lets someone act as a user. */
export const tokenRoutes = [
  route("GET users/{username}/personalAccessTokens", (call) => {
    const user = requireSelfOrAdmin(call);
    const rows = call.sql.all<TokenRow>(
      "SELECT * FROM access_tokens WHERE user_id = ? AND uid NOT IN (SELECT token_uid FROM devices) ORDER BY rowid DESC",
      [user.id],
    );
    return { personalAccessTokens: rows.map((row) => presentToken(user, row)), nextPageToken: "" };
  }),
  route("POST users/{username}/personalAccessTokens", async (call) => {
    const user = requireSelf(call);
    // A signed-in person may do this freely, but a token or a device's credential may not.
    if (call.actor.tokenUid) await confirmCaller(call);
    const token = TOKEN_PREFIX + randomText(32);
    const { description, expiresInDays } = call.body;
    const hash = sha256(token);
    // Not `call.write`: a retry cannot be given the same token, which is not kept.
    const row = call.store.write(({ sql, now }) =>
      one<TokenRow>(
        sql,
        "INSERT INTO access_tokens (uid, user_id, hash, description, create_time, expire_time) VALUES (?, ?, ?, ?, ?, ?) RETURNING *",
        [crypto.randomUUID(), user.id, hash, description, now, expiresInDays ? now + expiresInDays * DAY : null],
      ),
    );
    return { personalAccessToken: presentToken(user, row), token };
  }),
  route("DELETE users/{username}/personalAccessTokens/{id}", (call) => revoke(call, "access_tokens")),
  route("GET users/{username}/sessions", (call) => {
    const user = requireSelfOrAdmin(call);
    const rows = call.sql.all<SessionRow>(
      "SELECT * FROM sessions WHERE user_id = ? AND use_time > ? ORDER BY use_time DESC",
      [user.id, call.platform.now() / 1000 - SESSION_SECONDS],
    );
    return {
      sessions: rows.map((row) => ({
        name: `${userName(user.username)}/sessions/${row.uid}`,
        createTime: formatTime(row.create_time),
        lastUseTime: formatTime(row.use_time),
        userAgent: row.user_agent,
        address: row.address,
        current: row.uid === call.actor.sessionUid,
      })),
    };
  }),
  route("DELETE users/{username}/sessions/{id}", (call) => revoke(call, "sessions")),
];

function revoke(call: Call<"{username}{id}">, table: "access_tokens" | "sessions") {
  call.write(({ sql }) => {
    const revoked = sql.get(`DELETE FROM ${table} WHERE uid = ? AND user_id = ? RETURNING 1`, [
      call.params.id,
      requireSelfOrAdmin(call).id,
    ]);
    if (!revoked)
      throw new ApiError("notFound", message("token.not-found", "It was not found. It may have been revoked already."));
    return null;
  });
  return {};
}

const presentToken = ({ username }: Actor, row: TokenRow): AccessToken => ({
  name: `${userName(username)}/personalAccessTokens/${row.uid}`,
  description: row.description,
  createdAt: formatTime(row.create_time),
  expiresAt: row.expire_time === null ? null : formatTime(row.expire_time),
  lastUsedAt: row.use_time === null ? null : formatTime(row.use_time),
  paused: row.is_paused ? true : undefined,
});
