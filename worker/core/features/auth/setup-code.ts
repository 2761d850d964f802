import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { plainCode } from "../../kernel/bytes/secrets.ts";
import { sha256 } from "../../kernel/bytes/sha256.ts";
import type { Call } from "../../kernel/http/route.ts";
import type { Services } from "../../kernel/services.ts";
import { findAdmin } from "../../model/users/users.ts";
import { type Auth, authOf } from "./auth.ts";
import { needsRestoreCode } from "./paused-accounts.ts";

/** Whoever makes a server's first account becomes its admin, so they have to show that they run it. */

const LOOPBACK_ADDRESS = /^(127\.\d+\.\d+\.\d+|::1)$/;
export const LOOPBACK_HOST = /^(.*\.)?localhost$|^127\.\d+\.\d+\.\d+$|^\[::1\]$/;
/** `Forwarded`, `X-Forwarded-For`, `X-Real-IP`, `CF-Connecting-IP`, `True-Client-IP` and the like. */
const FORWARDING_HEADER = /forwarded|^via$|(real|client|connecting)-ip/;

type Sent = Pick<Call, "request" | "address">;

/**
 * A proxy on the same machine also connects from loopback, and not every proxy adds a header. The address that the browser
 * used gives such a proxy away, as it does a foreign name that was made to resolve to loopback.
 */
export function isFromOwnMachine({ request, address }: Sent): boolean {
  const origin = request.headers.get("Origin") ?? request.url;
  const isLocal = (url: string) => URL.canParse(url) && LOOPBACK_HOST.test(new URL(url).hostname);
  const isForwarded = [...request.headers.keys()].some((name) => FORWARDING_HEADER.test(name));
  return LOOPBACK_ADDRESS.test(address) && !isForwarded && isLocal(request.url) && isLocal(origin);
}

/** Comparing hashes takes a time that says nothing of the code. */
export const isSetupCode = (auth: Auth, code: string) => sha256(plainCode(code)) === sha256(plainCode(auth.setupCode));

export function requireSetupCode(call: Call<"">, code = ""): void {
  if (isFromOwnMachine(call)) return;
  if (isSetupCode(authOf(call), code)) return;
  const info = code
    ? message("auth.wrong-setup-code", "The set-up code is wrong. The server prints a new one each time it starts.")
    : message(
        "auth.needs-setup-code",
        "The first account needs the set-up code that the server printed when it started.",
      );
  throw new ApiError("forbidden", info, "SETUP_CODE_REQUIRED");
}

/** The line that a server prints as it starts, until it has an admin who can sign in. */
export function setupNotice(services: Services): string | undefined {
  const { sql } = services.platform;
  const auth = authOf(services);
  if (needsRestoreCode(sql)) {
    const admins = sql.all<{ username: string }>(
      "SELECT username FROM users WHERE role = 'ADMIN' AND state = 'NORMAL'",
    );
    const names = admins.map(({ username }) => username).join(", ");
    return `Every account is paused. Restore code for an admin (${names}): ${auth.setupCode}`;
  }
  if (findAdmin(sql)) return undefined;
  return `There is no account yet. Set-up code for the first one: ${auth.setupCode}`;
}
