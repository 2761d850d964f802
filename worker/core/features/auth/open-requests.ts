import type { Caller } from "../../kernel/actor.ts";
import type { Services } from "../../kernel/services.ts";
import { isStillAdmitted } from "./admit.ts";
import { authOf } from "./auth.ts";

/** Requests that stay open, such as event streams, end with the credential that opened them. */

/** Gives a way to stop watching. */
export function whenRevoked(services: Services, caller: Caller, end: () => void): () => void {
  const auth = authOf(services);
  auth.openRequests.set(end, caller);
  return () => auth.openRequests.delete(end);
}

/** Call it after a write that may have revoked a credential. */
export function endRevokedRequests(services: Services): void {
  const { platform } = services;
  const auth = authOf(services);
  for (const [end, caller] of auth.openRequests) {
    if (isStillAdmitted(platform, caller)) continue;
    auth.openRequests.delete(end);
    end();
  }
}
