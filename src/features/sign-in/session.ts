import type { SignInInput } from "../../../worker/contract/auth.ts";
import { SESSION_CHANNEL } from "../../../worker/contract/channel.ts";
import { call } from "../../api/client.ts";
import { shelf } from "../../api/shelf.ts";

/** Every tab loads anew, so that nothing of one person is left in memory for the next. */
function startAnew(userId: number, hash: string): Promise<never> {
  shelf.handTo(userId);
  history.replaceState(history.state, "", hash);
  // This tab's own listener hears it too.
  new BroadcastChannel(SESSION_CHANNEL).postMessage(null);
  return new Promise(() => {});
}

/** Does not return, unless it fails. */
export async function signIn(body: SignInInput, hash = location.hash): Promise<never> {
  const { user } = await call("POST auth/signin", { body });
  return startAnew(user.creatorId, hash.startsWith("#/") ? hash : "#/");
}

/** Does not return, unless it fails. */
export const endSession = () => call("POST auth/signout").then(() => startAnew(0, "#/"));
