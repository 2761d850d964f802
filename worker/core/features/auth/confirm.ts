import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { Call } from "../../kernel/http/route.ts";
import { assertStillAdmitted } from "./admit.ts";
import { authOf } from "./auth.ts";
import { passwordHashOf } from "./passwords.ts";

/** A credential can be stolen, so what would let its holder take over an account needs proof of the person as well. */

/** For so long after a sign-in with a provider, that sign-in is the proof. */
const FRESH_SECONDS = 5 * 60;
/** Within ten minutes. The account's is higher, so that one stolen credential cannot use it up and block the owner. */
const FAILURES = { ofCredential: 10, ofAccount: 50 };

type CallWithProof = Call<"", unknown, { currentPassword?: string }>;

export function isConfirmedByProvider({ sql, actor, platform }: Call<"">): boolean {
  const now = Math.floor(platform.now() / 1000);
  return !!sql.get("SELECT 1 FROM sessions WHERE uid = ? AND provider_time BETWEEN ? AND ?", [
    actor.sessionUid ?? "",
    now - FRESH_SECONDS,
    now,
  ]);
}

/** @throws ApiError unless the request has the caller's password, or their session has a fresh sign-in with a provider. */
export async function confirmCaller(call: CallWithProof): Promise<void> {
  const { sql, actor, platform } = call;
  const auth = authOf(call);
  const { currentPassword } = call.body;
  const hash = passwordHashOf(sql, actor.id);
  // A profile with no password is open to whoever holds the device.
  if (!hash && !platform.server) return;
  if (!(hash && currentPassword) && isConfirmedByProvider(call)) return;
  if (!hash) {
    throw new ApiError(
      "forbidden",
      message(
        "auth.needs-provider-sign-in",
        "This account has no password, so this needs a fresh sign-in with its provider, on the server's own page.",
      ),
      "PASSWORD_REQUIRED",
    );
  }
  if (!currentPassword) {
    throw new ApiError(
      "forbidden",
      message("auth.needs-password", "This needs your current password, as currentPassword."),
      "PASSWORD_REQUIRED",
    );
  }
  const forgive = auth.throttle.attempt([
    [`confirm ${actor.id} ${actor.sessionUid ?? actor.tokenUid}`, FAILURES.ofCredential],
    [`confirm ${actor.id}`, FAILURES.ofAccount],
  ]);
  if (!(await auth.passwords.matches(currentPassword, hash))) {
    throw new ApiError(
      "forbidden",
      message("auth.wrong-current-password", "Your current password is wrong."),
      "WRONG_CREDENTIALS",
    );
  }
  forgive();
  assertStillAdmitted(platform, actor);
}
