import { randomId } from "../../../contract/ids.ts";
import type { Call } from "../../kernel/http/route.ts";
import type { Services } from "../../kernel/services.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { authOf } from "./auth.ts";

/** A session is one signed-in browser. Its refresh cookie is a sealed `{session}.{generation}.{witness}.{port}`. */

export const SESSION_SECONDS = 30 * 24 * 60 * 60;
/** For so long a cookie that was replaced still counts, because several tabs may have sent it at once. */
const GRACE_SECONDS = 60;
const COOKIE = "memos_refresh";

export interface SessionRow {
  uid: string;
  user_id: number;
  generation: number;
  oldest_generation: number;
  user_agent: string;
  address: string;
  create_time: number;
  use_time: number;
}

export function startSession({ sql, now }: Transaction, userId: number, { request, address }: Call<"">): SessionRow {
  return one<SessionRow>(
    sql,
    "INSERT INTO sessions (uid, user_id, user_agent, address, create_time, use_time) VALUES (?1, ?2, ?3, ?4, ?5, ?5) RETURNING *",
    [randomId(), userId, request.headers.get("User-Agent")?.slice(0, 300) ?? "", address, now],
  );
}

export function markConfirmedByProvider({ sql, now }: Transaction, sessionUid: string): void {
  sql.run("UPDATE sessions SET provider_time = ? WHERE uid = ?", [now, sessionUid]);
}

async function readCookie(services: Services, request: Request) {
  const sealed = new RegExp(`(?:^|;)\\s*${COOKIE}=([\\w.-]+)`).exec(request.headers.get("Cookie") ?? "")?.[1];
  const value = sealed && (await authOf(services).signer.unseal(sealed));
  const [uid = "", generation, witness, port] = value?.split(".") ?? [];
  return { uid, generation, witness, port };
}

/** Also of a session that the database does not have. See `restore/witness.ts`. */
export async function witnessByCookie(services: Services, request: Request): Promise<string | undefined> {
  const { witness, port } = await readCookie(services, request);
  // A browser shares a host's cookies among its ports. A backup that is tried out on another has the same key, and its own history.
  return port === new URL(request.url).port ? witness : undefined;
}

/** The session that a request's cookie is of. A cookie that is spent was replaced some time ago. */
export async function sessionByCookie(services: Services, request: Request) {
  const { platform } = services;
  const { uid, generation } = await readCookie(services, request);
  const now = platform.now() / 1000;
  const session = platform.sql.get<SessionRow>("SELECT * FROM sessions WHERE uid = ? AND use_time > ?", [
    uid,
    now - SESSION_SECONDS,
  ]);
  if (!session) return undefined;
  const isNewest = Number(generation) === session.generation;
  const isInGrace = Number(generation) >= session.oldest_generation && now <= session.use_time + GRACE_SECONDS;
  return { session, isNewest, isSpent: !isNewest && !isInGrace };
}

/** Does nothing if another request has rotated it since it was read. Gives it as it is now. */
export function rotate({ sql, now }: Transaction, session: SessionRow, address: string): SessionRow {
  sql.run(
    `UPDATE sessions SET oldest_generation = iif(?1 > use_time + ?2, generation, oldest_generation),
       generation = generation + 1, use_time = ?1, address = ?3
     WHERE uid = ?4 AND generation = ?5`,
    [now, GRACE_SECONDS, address, session.uid, session.generation],
  );
  return sql.get<SessionRow>("SELECT * FROM sessions WHERE uid = ?", [session.uid]) ?? session;
}

/** With no session, it clears the cookie. The host adds `Secure`, as only it knows the scheme. */
export async function cookieFor(call: Call<"">, session?: SessionRow, witness = ""): Promise<string> {
  const { port } = new URL(call.request.url);
  const value = session
    ? await authOf(call).signer.seal([session.uid, session.generation, witness, port].join("."))
    : "";
  return `${COOKIE}=${value}; Path=/; Max-Age=${session ? SESSION_SECONDS : 0}; HttpOnly; SameSite=Lax`;
}

export const endSession = (sql: Sql, uid: string) => sql.run("DELETE FROM sessions WHERE uid = ?", [uid]);

export const endSessions = (sql: Sql, userId: number, except = "") =>
  sql.run("DELETE FROM sessions WHERE user_id = ? AND uid != ?", [userId, except]);

export function pruneSessions({ sql, now }: Transaction): boolean {
  sql.run("DELETE FROM sessions WHERE use_time < ?", [now - SESSION_SECONDS]);
  return false;
}
