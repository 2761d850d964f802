import { ApiError } from "../../../contract/errors.ts";
import { randomId, userName } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { type User, Username } from "../../../contract/users.ts";
import { formatTime } from "../../../contract/wire.ts";
import type { Actor, Caller } from "../../kernel/actor.ts";
import { readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { Store, Transaction } from "../../kernel/store/store.ts";

const OWNER_USERNAME = "owner";

interface CallAboutUser {
  sql: Sql;
  actor: Caller;
  params: { username: string };
}

export interface UserRow extends Actor {
  uid: string;
  role: User["role"];
  state: User["state"];
  display_name: string;
  email: string;
  description: string;
  create_time: number;
  update_time: number;
  hasAvatar: number;
  /** Both are set by a restore. */
  is_paused?: number;
  is_sharing_paused?: number;
  /** On a linked device: a member of the server, who has no profile here. */
  is_remote?: number;
  remote_role?: User["role"] | null;
}

export const USERS = "SELECT u.*, EXISTS (SELECT 1 FROM avatars WHERE user_id = u.id) AS hasAvatar FROM users u";

export const findAdmin = (sql: Sql) =>
  sql.get<UserRow>(`${USERS} WHERE role = 'ADMIN' AND state = 'NORMAL' ORDER BY id LIMIT 1`);

export const findUser = (sql: Sql, username: string) =>
  sql.get<UserRow>(`${USERS} WHERE username = ? COLLATE NOCASE`, [username]);

export const findUserByUid = (sql: Sql, uid: string) => sql.get<UserRow>(`${USERS} WHERE uid = ?`, [uid]);

export const userIdOf = (sql: Sql, uid: string) =>
  one<{ id: number }>(sql, "SELECT id FROM users WHERE uid = ?", [uid]).id;

export const userById = (sql: Sql, id: number) => one<UserRow>(sql, `${USERS} WHERE id = ?`, [id]);

/** A device's owner is made on first use, so that every note has an author from the start. */
export function ensureOwner(sql: Sql, store: Store): void {
  if (!findAdmin(sql)) store.write((transaction) => insertUser(transaction, OWNER_USERNAME, "ADMIN"));
}

export function insertUser(
  { sql, now, record }: Transaction,
  username: string,
  role: User["role"],
  uid = randomId(),
): UserRow {
  assertFreeUsername(sql, username);
  // Filters name users by this number, so that of a deleted user is never given out again.
  const { highest } = one<{ highest: number }>(sql, "SELECT coalesce(max(id), 0) AS highest FROM users");
  const id = Math.max(highest, Number(readMeta(sql, "lastUserId") ?? 0)) + 1;
  writeMeta(sql, "lastUserId", String(id));
  record("user", uid);
  sql.run("INSERT INTO users (id, uid, username, role, create_time, update_time) VALUES (?1, ?2, ?3, ?4, ?5, ?5)", [
    id,
    uid,
    username,
    role,
    now,
  ]);
  return userById(sql, id);
}

/** Names that differ only in case would be taken for each other. */
export function assertFreeUsername(sql: Sql, username: string, userId?: number): void {
  if (!Username.safeParse(username).success) {
    throw new ApiError(
      "invalid",
      message(
        "user.bad-username",
        "A username has 1 to 36 letters (a–z), digits or hyphens. It cannot be all digits, or begin or end with a hyphen.",
      ),
    );
  }
  if ((findUser(sql, username)?.id ?? userId) !== userId) {
    throw new ApiError(
      "alreadyExists",
      message("user.username-taken", 'The username "{username}" is taken.', { username }),
    );
  }
}

export function requireUser(sql: Sql, username: string): UserRow {
  const user = findUser(sql, username);
  if (!user) {
    throw new ApiError(
      "notFound",
      message("user.not-found", 'User "{username}" was not found.', { username: username.slice(0, 100) }),
    );
  }
  return user;
}

/** The user that the path names, for routes that only that user may call. */
export function requireSelf({ sql, actor, params }: CallAboutUser): UserRow {
  const user = requireUser(sql, params.username);
  if (user.id !== actor.id)
    throw new ApiError("forbidden", message("access.other-user", "This belongs to another user."));
  return user;
}

export const requireSelfOrAdmin = (call: CallAboutUser) =>
  call.actor.role === "ADMIN" ? requireUser(call.sql, call.params.username) : requireSelf(call);

export function presentUser(user: UserRow, viewer: Pick<Caller, "id" | "role">): User {
  return {
    name: userName(user.username),
    creatorId: user.id,
    role: user.remote_role ?? user.role,
    username: user.username,
    email: viewer.id === user.id || viewer.role === "ADMIN" ? user.email : "",
    displayName: user.display_name,
    avatarUrl: user.hasAvatar ? avatarPath(user) : "",
    description: user.description,
    password: "",
    state: user.state,
    paused: user.is_paused && viewer.role === "ADMIN" ? true : undefined,
    createTime: formatTime(user.create_time),
    updateTime: formatTime(user.update_time),
  };
}

export const avatarPath = ({ username }: Actor) => `/file/${userName(username)}/avatar`;
