import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { Services } from "../../kernel/services.ts";
import { findAdmin, requireUser } from "../../model/users/users.ts";
import { authOf } from "./auth.ts";
import { endAccess, pauseLinksAndWebhooks } from "./end-access.ts";
import { endRevokedRequests } from "./open-requests.ts";
import { assertLongEnough, setPassword } from "./passwords.ts";
import { resumeWithNewSignIn } from "./paused-accounts.ts";
import { removeTotp } from "./totp.ts";

/** For whoever has the server's files: a new password, no second step, and no old credential. Says what it did. */
export async function rescue(services: Services, username: string | undefined, password: string): Promise<string> {
  const { platform, store } = services;
  const auth = authOf(services);
  const { sql } = platform;
  const user = username ? requireUser(sql, username) : findAdmin(sql);
  if (!user) {
    throw new ApiError(
      "notFound",
      message("account.none-yet", "There is no account yet. The first one to sign up becomes the admin."),
    );
  }
  if (user.state !== "NORMAL") {
    throw new ApiError(
      "precondition",
      message("account.named-archived", "{username} is archived. An admin can restore the account.", {
        username: user.username,
      }),
    );
  }
  assertLongEnough(password);
  const hash = await auth.passwords.hash(password);
  store.write(() => {
    if (user.is_paused) resumeWithNewSignIn(sql, user.id);
    setPassword(sql, user.id, hash);
    removeTotp(sql, user.id);
    endAccess(sql, user.id);
    pauseLinksAndWebhooks(sql, user.id);
  });
  endRevokedRequests(services);
  auth.throttle.clear();
  let done = `The sessions, linked devices, access tokens and invitations of ${user.username} have ended, and two-step sign-in is off.`;
  done += "\nTheir webhooks and secret links are off until they turn them on under Settings → Integrations.";
  if (user.is_paused) done += "\nThe account is no longer paused, and its sign-in providers are unlinked.";
  // An intruder may have linked one. But its owner may have no other way in, if password sign-in is off.
  const hasProviders = !!sql.get("SELECT 1 FROM identities WHERE user_id = ?", [user.id]);
  return hasProviders ? `${done}\nLinked sign-in providers stay, so check them in Settings.` : done;
}
