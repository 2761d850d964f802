import { ApiError } from "../../contract/errors.ts";
import type { User, UserInput } from "../../contract/users.ts";
import { endSessions } from "../auth/sessions.ts";
import type { Call } from "../http/route.ts";
import { readInstanceSetting } from "../instance/settings.ts";
import type { Sql } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { writeProfile } from "./profile.ts";
import { assertFreeUsername, avatarPath, findAdmin, type UserRow } from "./users.ts";

/** Who may make an account, and what of it they may change. */

export function roleOfNewUser({ sql, actor, platform }: Call<"">, { role = "USER" }: UserInput): User["role"] {
  if (!findAdmin(sql)) return "ADMIN";
  if (actor.role === "ADMIN") return role;
  const { disallowUserRegistration, disallowPasswordAuth } = readInstanceSetting(sql, "GENERAL");
  if (!platform.server || disallowUserRegistration || disallowPasswordAuth) {
    throw new ApiError("forbidden", "Signing up is turned off here. An admin can make an account for you.");
  }
  return "USER";
}

/** Only a profile on a device may go without a password. */
export async function hashOrNone({ auth, platform }: Call<"">, password = ""): Promise<string | undefined> {
  if (!password && platform.server) throw new ApiError("invalid", "password: is required");
  return password ? auth.passwords.hash(password) : undefined;
}

export function changeAccount(
  { sql, actor }: Call<"">,
  transaction: Transaction,
  user: UserRow,
  change: UserInput,
): void {
  const { username = user.username, displayName = user.display_name, role = user.role, state = user.state } = change;
  if (actor.role !== "ADMIN") {
    const rules = readInstanceSetting(sql, "GENERAL");
    const refused =
      ((role !== user.role || state !== user.state) && "a role or a state") ||
      (username !== user.username && rules.disallowChangeUsername && "a username") ||
      (displayName !== user.display_name && rules.disallowChangeNickname && "a name");
    if (refused) throw new ApiError("forbidden", `Only an admin can change ${refused} here.`);
  }
  if (username !== user.username) assertFreeUsername(sql, username, user.id);
  setStanding(transaction, user, { username, role, state });
  writeProfile(transaction, user, {
    ...change,
    avatarUrl: change.avatarUrl === avatarPath(user) ? undefined : change.avatarUrl,
  });
}

export function setStanding(
  { sql, record }: Transaction,
  user: UserRow,
  change: Partial<Pick<UserRow, "username" | "role" | "state">>,
): void {
  const { username, role, state } = { ...user, ...change };
  record("user", user.uid);
  sql.run("UPDATE users SET username = ?, role = ?, state = ? WHERE id = ?", [username, role, state, user.id]);
  if (state === "ARCHIVED") endSessions(sql, user.id);
  assertAdminRemains(sql);
}

function assertAdminRemains(sql: Sql): void {
  if (!findAdmin(sql)) throw new ApiError("precondition", "This is the only admin. Make someone else an admin first.");
}
