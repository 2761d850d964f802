import { ApiError } from "../../../contract/errors.ts";
import { idOf } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import type { ReturnInput } from "../../../contract/paused-access.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { findUser, requireUser } from "../../model/users/users.ts";
import { authOf } from "../auth/auth.ts";
import { confirmCaller } from "../auth/confirm.ts";
import { createInvitation, requireInvitation } from "../auth/invitations.ts";
import { assertLongEnough } from "../auth/passwords.ts";
import { needsRestoreCode, resumeAccount, resumeWithNewSignIn } from "../auth/paused-accounts.ts";
import { isSetupCode } from "../auth/setup-code.ts";

const FAILURES_PER_ADDRESS = 50;

/** The ways back into an account that a restore has paused. */
export const pausedAccountRoutes = [
  route("POST auth/return", async (call) => {
    const { sql, store, address, body } = call;
    const auth = authOf(call);
    const forgive = auth.throttle.attempt([[`return ${address}`, FAILURES_PER_ADDRESS]]);
    returningUserId(call);
    forgive();
    assertLongEnough(body.password);
    const hash = await auth.passwords.hash(body.password);
    // Asked again, because the link or the code may have been used while the password was hashed.
    store.write(() => resumeWithNewSignIn(sql, returningUserId(call), hash));
    return {};
  }),
  route("POST users/{username}:invite", async (call) => {
    // Whoever has the link sets the account's password.
    await confirmCaller(call);
    const user = requireUser(call.sql, call.params.username);
    if (!user.is_paused || user.state !== "NORMAL") {
      throw new ApiError(
        "precondition",
        message(
          "invitation.account-not-paused",
          "Only an account that is paused, and not archived, can be invited back.",
        ),
      );
    }
    return createInvitation(call, user.username, user.id);
  }),
  route("POST users:resume", async (call) => {
    await confirmCaller(call);
    call.write(({ sql }) => {
      for (const name of call.body.usernames) resumeAccount(sql, requireUser(sql, idOf(name)).id);
      return null;
    });
    return {};
  }),
];

/** @throws ApiError unless the request has an admin's link to a paused account, or the server's code and an admin's name. */
function returningUserId(call: Call<"", unknown, ReturnInput>): number {
  const { sql, platform, body } = call;
  if (body.invitation) {
    const userId = requireInvitation(platform, body.invitation).user_id;
    if (userId === null)
      throw new ApiError("invalid", message("invitation.for-new-account", "This invitation is for a new account."));
    return userId;
  }
  if (!needsRestoreCode(sql)) {
    throw new ApiError(
      "forbidden",
      message(
        "restore.code-not-needed",
        "The restore code counts only while every admin is paused. Ask an admin for a link.",
      ),
    );
  }
  if (!isSetupCode(authOf(call), body.restoreCode)) {
    throw new ApiError(
      "forbidden",
      message("restore.wrong-code", "The restore code is wrong. The server prints a new one each time it starts."),
    );
  }
  const user = findUser(sql, body.username);
  if (user?.role !== "ADMIN" || user.state !== "NORMAL") {
    throw new ApiError(
      "invalid",
      message(
        "restore.unknown-admin",
        "The backup has no admin of that name. The server printed their names with the code.",
      ),
    );
  }
  return user.id;
}
