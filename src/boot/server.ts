import type { Refreshed } from "../../worker/contract/auth.ts";
import { infoOf, MessageError } from "../../worker/contract/errors.ts";
import { message } from "../../worker/contract/message.ts";
import { apiUrl } from "../api/client.ts";
import { reconnections, signedOut, startupProblem, transport } from "../api/host.ts";
import { getInstance } from "../api/session.ts";
import { offerOfflineUse } from "./become-device.ts";
import { followEvents } from "./server-events.ts";
import { borrowShelf } from "./server-shelf.ts";

/** A token is renewed this long before it expires, by the device's clock or, where that is wrong, by a refusal. */
const RENEW_AFTER = 13 * 60 * 1000;
/** These are POSTs only to carry a list. */
const READS = /:(resolve|batchGet)$/;

/** Makes `/api` go to the server that the page came from. The access token leaves this function only to link a device. */
export async function bootServer(beforeReload: () => Promise<void>): Promise<void> {
  let token: { value: string; time: number } | undefined;
  let renewing: Promise<void> | undefined;

  async function refresh(): Promise<void> {
    const response = await fetch(apiUrl("POST auth/refresh"), { method: "POST" });
    if (!response.ok && response.status !== 401) {
      throw new MessageError(
        message("boot.bad-status", "The server answered with status {status}.", { status: response.status }),
      );
    }
    const value = response.ok && ((await response.json()) as Refreshed).accessToken;
    // If the cookie has become another user's, what this page holds is not theirs to save.
    const isSameSession = value && (!token || claimsOf(value).sid === claimsOf(token.value).sid);
    if (isSameSession) token = { value, time: Date.now() };
    else signedOut.value = true;
  }

  function renew(): Promise<void> {
    renewing ??= refresh().finally(() => {
      renewing = undefined;
    });
    return renewing;
  }

  async function send(url: URL, init: RequestInit): Promise<Response> {
    const attempt = () =>
      fetch(
        url,
        token && !signedOut.peek()
          ? { ...init, headers: { ...init.headers, Authorization: `Bearer ${token.value}` } }
          : init,
      );
    if (!token || signedOut.peek()) return attempt();
    if (Date.now() - token.time > RENEW_AFTER) await renew();
    const response = await attempt();
    return response.status === 401 ? renew().then(attempt) : response;
  }

  async function freshToken(): Promise<string> {
    await renew();
    if (!token || signedOut.peek()) throw new Error("Your session has ended.");
    return token.value;
  }

  try {
    await Promise.all([renew(), getInstance()]);
  } catch (error) {
    startupProblem.value = { reason: "SERVER_UNREACHABLE", detail: infoOf(error) };
  }
  const parkDrafts = borrowShelf(token && claimsOf(token.value).uid);
  offerOfflineUse(freshToken, () => beforeReload().then(parkDrafts));
  const watchedSend = watchOutages(send);
  const afterWrite = token && followEvents(watchedSend);
  transport.fetch = async (url, init) => {
    const response = await watchedSend(url, init);
    if (response.ok && init.method !== "GET" && !READS.test(url.pathname)) afterWrite?.();
    return response;
  };
}

/** Counts a reconnection at the first answer after an outage. */
function watchOutages(send: typeof transport.fetch): typeof transport.fetch {
  let isDown = false;
  return async (url, init) => {
    const response = await send(url, init).catch((error) => {
      isDown ||= !init.signal?.aborted;
      throw error;
    });
    const wasDown = isDown;
    // A proxy answers with a page of its own for a server that is down.
    isDown = response.status >= 500 && !response.headers.get("Content-Type")?.includes("json");
    if (wasDown && !isDown) reconnections.value++;
    return response;
  };
}

const claimsOf = (token: string): { uid: number; sid: string } =>
  JSON.parse(atob(token.split(".")[1]?.replaceAll("-", "+").replaceAll("_", "/") ?? ""));
