import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { Caller, Reader } from "../../kernel/actor.ts";
import { sha256 } from "../../kernel/bytes/sha256.ts";
import type { Route } from "../../kernel/http/route.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Services } from "../../kernel/services.ts";
import { readMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { signInFirst } from "../../model/access/readable.ts";
import { hasPublicAccess } from "../../model/users/instance-settings.ts";
import { findAdmin } from "../../model/users/users.ts";
import { authOf } from "./auth.ts";
import { sessionByCookie } from "./sessions.ts";

export const TOKEN_PREFIX = "memos_pat_";
/** A token's last use is stored no more often than this, so that reading does not write. */
const USE_PRECISION_SECONDS = 600;

const CALLER = "SELECT u.id, u.uid, u.username, u.role";
const IS_ACTIVE = "u.state = 'NORMAL' AND NOT u.is_paused";

/** Finds out who sent a request, and refuses them if the route is not for them. A bad token counts as none. @throws ApiError */
export async function admit(
  services: Services,
  request: Request,
  route: Pick<Route, "access" | "takesCookie">,
): Promise<Caller> {
  const { platform } = services;
  const { access = "user" } = route;
  const token = /^Bearer +(\S+)$/i.exec(request.headers.get("Authorization") ?? "")?.[1];
  const known =
    (token && (await byToken(services, token))) ||
    (platform.server ? route.takesCookie && (await byCookie(services, request)) : signedInProfile(platform.sql));
  const caller = known || { id: 0, username: "", isShutOut: !hasPublicAccess(platform) };
  const shareToken = access === "guest" && request.url.includes("share") && shareTokenOf(request);
  if (shareToken) return { ...caller, share: requireShare(platform, shareToken) };
  if (access === "admin") requireAdmin(caller);
  if (access === "user" ? caller.id === 0 : access !== "anyone" && caller.isShutOut) throw signInFirst();
  return caller;
}

export function requireAdmin({ id, role }: Caller): void {
  if (role !== "ADMIN") {
    throw id === 0
      ? signInFirst()
      : new ApiError("forbidden", message("access.admin-only", "Only an admin can do this."));
  }
}

/** For a request that lasts: whether what the caller showed still counts. */
export const isStillAdmitted = ({ sql, now }: Platform, { sessionUid, tokenUid = "" }: Caller) =>
  !!(sessionUid ? bySession(sql, sessionUid) : byAccessToken(sql, now(), "uid", tokenUid));

/** A request can be held open while its credential is revoked. On a device, the signed-in profile has shown none. */
export function assertStillAdmitted(platform: Platform, caller: Caller): void {
  if ((caller.sessionUid || caller.tokenUid) && !isStillAdmitted(platform, caller)) throw signInFirst();
}

async function byToken(services: Services, token: string): Promise<Caller | undefined> {
  const { platform, store } = services;
  const auth = authOf(services);
  const { sql } = platform;
  const sessionUid = !token.startsWith(TOKEN_PREFIX) && (await auth.signer.sessionOf(token));
  if (sessionUid) return bySession(sql, sessionUid);
  // An access token that moved in from an old Memos is a JWT too.
  const caller = byAccessToken(sql, platform.now(), "hash", sha256(token));
  if (!caller || platform.now() / 1000 - (caller.useTime ?? 0) < USE_PRECISION_SECONDS) return caller;
  try {
    store.write(({ now }) =>
      sql.run("UPDATE access_tokens SET use_time = ? WHERE uid = ?", [now, caller.tokenUid ?? ""]),
    );
  } catch {
    // With the disk full, the token still has to read and delete.
  }
  return caller;
}

const byAccessToken = (sql: Sql, now: number, column: "uid" | "hash", value: string) =>
  sql.get<Caller & { useTime: number | null }>(
    `${CALLER}, t.uid AS tokenUid, t.use_time AS useTime FROM access_tokens t CROSS JOIN users u ON u.id = t.user_id
     WHERE t.${column} = ? AND ${IS_ACTIVE} AND NOT t.is_paused AND coalesce(t.expire_time > ?, 1)`,
    [value, now / 1000],
  );

const bySession = (sql: Sql, uid = "") =>
  sql.get<Caller>(
    `${CALLER}, s.uid AS sessionUid FROM sessions s CROSS JOIN users u ON u.id = s.user_id WHERE s.uid = ? AND ${IS_ACTIVE}`,
    [uid],
  );

async function byCookie(services: Services, request: Request): Promise<Caller | undefined> {
  const found = await sessionByCookie(services, request);
  return found && !found.isSpent ? bySession(services.platform.sql, found.session.uid) : undefined;
}

/** On a device. Until someone signs in or out, it is the owner. */
export function signedInProfile(sql: Sql): Caller | undefined {
  const id = readMeta(sql, "profile");
  return id === undefined
    ? findAdmin(sql)
    : sql.get(`${CALLER} FROM users u WHERE u.id = ? AND ${IS_ACTIVE}`, [Number(id)]);
}

function shareTokenOf(request: Request): string | null {
  const { searchParams } = new URL(request.url);
  return searchParams.get("share_token") ?? searchParams.get("shareToken");
}

/** A link stops working when it expires, when its note is archived or deleted, and when its author is archived. */
export function requireShare({ sql, now }: Platform, token: string): NonNullable<Reader["share"]> {
  const share = sql.get<NonNullable<Reader["share"]>>(
    `SELECT s.note_id AS noteId, s.subtree FROM shares s JOIN notes n ON n.id = s.note_id JOIN users u ON u.id = n.author_id
     WHERE s.token = ? AND NOT s.is_paused AND coalesce(s.expire_time > ?, 1) AND n.state = 'NORMAL' AND ${IS_ACTIVE}`,
    [token, now() / 1000],
  );
  if (!share) throw new ApiError("notFound", message("share.expired", "This link has expired, or was taken back."));
  return share;
}
