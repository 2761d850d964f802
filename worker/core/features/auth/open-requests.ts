import type { Caller } from "../../kernel/actor.ts";
import type { Services } from "../../kernel/services.ts";
import { isStillAdmitted } from "./admit.ts";

/** Requests that stay open, such as event streams, end with the credential that opened them. */

/** Gives a way to stop watching. */
export function whenRevoked({ auth }: Pick<Services, "auth">, caller: Caller, end: () => void): () => void {
  auth.openRequests.set(end, caller);
  return () => auth.openRequests.delete(end);
}

/** Call it after a write that may have revoked a credential. */
export function endRevokedRequests({ auth, platform }: Pick<Services, "auth" | "platform">): void {
  for (const [end, caller] of auth.openRequests) {
    if (isStillAdmitted(platform, caller)) continue;
    auth.openRequests.delete(end);
    end();
  }
}
