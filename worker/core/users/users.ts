import { ApiError } from "../../contract/errors.ts";
import { randomId, userName } from "../../contract/ids.ts";
import type { User } from "../../contract/users.ts";
import { formatTime } from "../../contract/wire.ts";
import type { Actor, Call } from "../http/route.ts";
import { one, type Sql } from "../store/sql.ts";
import type { Store, Transaction } from "../store/store.ts";

const OWNER_USERNAME = "owner";

export interface UserRow extends Actor {
  uid: string;
  role: User["role"];
  state: User["state"];
  display_name: string;
  email: string;
  description: string;
  create_time: number;
  update_time: number;
}

export const findAdmin = (sql: Sql) => sql.get<UserRow>("SELECT * FROM users WHERE role = 'ADMIN' ORDER BY id LIMIT 1");

/** The device's owner is made on first use, so that every note has an author from the start. */
export function ensureOwner(sql: Sql, store: Store): Actor {
  return (
    findAdmin(sql) ??
    store.write(({ now, record }) => {
      const uid = randomId();
      record("user", uid);
      return one<UserRow>(
        sql,
        "INSERT INTO users (uid, username, role, create_time, update_time) VALUES (?, ?, 'ADMIN', ?, ?) RETURNING *",
        [uid, OWNER_USERNAME, now, now],
      );
    })
  );
}

export function requireUser(sql: Sql, username: string): UserRow {
  const user = sql.get<UserRow>("SELECT * FROM users WHERE username = ?", [username]);
  if (!user) throw new ApiError("notFound", `User "${username}" was not found.`);
  return user;
}

/** The user that the path names, for routes that only that user may call. */
export function requireSelf({ sql, actor, params }: Call<"{username}">): UserRow {
  const user = requireUser(sql, params.username);
  if (user.id !== actor.id) throw new ApiError("forbidden", "This belongs to another user.");
  return user;
}

export const PROFILE_FIELDS = ["displayName", "email", "description"] as const;
export type Profile = Record<(typeof PROFILE_FIELDS)[number], string>;

export const profileOf = ({ display_name, email, description }: UserRow): Profile => ({
  displayName: display_name,
  email,
  description,
});

export function writeProfile({ sql, now, record }: Transaction, user: UserRow, profile: Profile): void {
  record("user", user.uid);
  sql.run("UPDATE users SET display_name = ?, email = ?, description = ?, update_time = ? WHERE id = ?", [
    ...PROFILE_FIELDS.map((field) => profile[field]),
    now,
    user.id,
  ]);
}

export function presentUser(user: UserRow): User {
  return {
    name: userName(user.username),
    role: user.role,
    username: user.username,
    email: user.email,
    displayName: user.display_name,
    avatarUrl: "",
    description: user.description,
    password: "",
    state: user.state,
    createTime: formatTime(user.create_time),
    updateTime: formatTime(user.update_time),
  };
}
