import { pause } from "./pause.ts";

/** Any message on it says that the person has taken an update. */
export const UPDATE_CHANNEL = "satchel:update";

const LULL = 10_000;

/**
 * Holds requests back for a while once an update is taken. Chrome swaps service workers when the old one is idle, and
 * if a request wakes that one first, it tries again only minutes later. Requests to other hosts wake it too.
 */
export function yieldingToUpdates<Address>(
  channel: EventTarget,
  send: (url: Address, init: RequestInit) => Promise<Response>,
): typeof send {
  let lull: Promise<unknown> | undefined;
  channel.addEventListener("message", () => {
    lull = pause(LULL);
  });
  return (url, init) => (lull ? lull.then(() => send(url, init)) : send(url, init));
}
