import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { NewUserInput, User, UserInput } from "../../../contract/users.ts";
import type { Call } from "../../kernel/http/route.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { readInstanceSetting } from "../../model/users/instance-settings.ts";
import { writeProfile } from "../../model/users/profile.ts";
import { assertFreeUsername, avatarPath, findAdmin, type UserRow } from "../../model/users/users.ts";
import { authOf } from "../auth/auth.ts";
import { endAccess } from "../auth/end-access.ts";
import { requireInvitation, withdrawInvitationsBy } from "../auth/invitations.ts";
import { assertLongEnough } from "../auth/passwords.ts";
import { requireSetupCode } from "../auth/setup-code.ts";
import { followUserRename } from "../views/follow-user.ts";

/** Who may make an account, and what of it they may change. */

/** @throws ApiError unless the caller may make an account with a password. */
export function roleOfNewUser(call: Call<"", unknown, NewUserInput>): User["role"] {
  const { sql, actor, platform, body } = call;
  if (!findAdmin(sql)) {
    requireSetupCode(call, body.setupCode);
    return "ADMIN";
  }
  if (actor.role === "ADMIN") return body.role ?? "USER";
  if (!platform.server || !maySignUp(platform, body.invitation)) {
    throw new ApiError(
      "forbidden",
      message("auth.sign-up-off", "Signing up is turned off here. An admin can make an account for you."),
    );
  }
  if (readInstanceSetting(sql, "GENERAL").disallowPasswordAuth) {
    throw new ApiError("forbidden", message("auth.passwords-off", "Signing in with a password is turned off here."));
  }
  return "USER";
}

/** Whether a stranger may become a member. @throws ApiError if they bring an invitation that does not count. */
export function maySignUp(platform: Platform, invitation: string | undefined): boolean {
  const { sql } = platform;
  if (invitation) return requireInvitation(platform, invitation).user_id === null;
  return !!findAdmin(sql) && !readInstanceSetting(sql, "GENERAL").disallowUserRegistration;
}

/** Only a profile on a device may go without a password. */
export async function hashOrNone(call: Call<"">, password = ""): Promise<string | undefined> {
  const { platform } = call;
  const auth = authOf(call);
  if (!password && !platform.server) return undefined;
  assertLongEnough(password);
  return auth.passwords.hash(password);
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
    if (role !== user.role || state !== user.state) {
      throw new ApiError(
        "forbidden",
        message("user.admin-changes-role", "Only an admin can change a role or a state here."),
      );
    }
    if (username !== user.username && rules.disallowChangeUsername) {
      throw new ApiError(
        "forbidden",
        message("user.admin-changes-username", "Only an admin can change a username here."),
      );
    }
    if (displayName !== user.display_name && rules.disallowChangeNickname) {
      throw new ApiError("forbidden", message("user.admin-changes-name", "Only an admin can change a name here."));
    }
  }
  if (username !== user.username) assertFreeUsername(sql, username, user.id);
  setStanding(transaction, user, { username, role, state });
  writeProfile(transaction, user, {
    ...change,
    avatarUrl: change.avatarUrl === avatarPath(user) ? undefined : change.avatarUrl,
  });
}

export function setStanding(
  transaction: Transaction,
  user: UserRow,
  change: Partial<Pick<UserRow, "username" | "role" | "state">>,
): void {
  const { sql, record } = transaction;
  const { username, role, state } = { ...user, ...change };
  record("user", user.uid, { spreads: state !== user.state });
  sql.run("UPDATE users SET username = ?, role = ?, state = ? WHERE id = ?", [username, role, state, user.id]);
  followUserRename(transaction, user.username, username);
  // Restoring ends them too: an archived account can come with tokens from an import or an older release.
  if (state !== user.state) endAccess(sql, user.id);
  if (state !== user.state) sql.run("DELETE FROM invitations WHERE user_id = ?", [user.id]);
  if (role !== "ADMIN") withdrawInvitationsBy(sql, user.id);
  assertAdminRemains(sql);
}

function assertAdminRemains(sql: Sql): void {
  if (!findAdmin(sql)) {
    throw new ApiError(
      "precondition",
      message("account.only-admin", "This is the only admin. Make someone else an admin first."),
    );
  }
}
