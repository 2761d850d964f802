import { z } from "zod";
import { ApiError } from "../../../../../contract/errors.ts";
import { type Message, message } from "../../../../../contract/message.ts";
import type { LinkInput } from "../../../../../contract/sync.ts";
import { LOOPBACK_HOST } from "../../../../features/auth/setup-code.ts";
import type { Network } from "../../../../kernel/platform/platform.ts";
import { mismatch } from "../../protocol.ts";
import { createRemote, unreachable } from "./remote.ts";

/** As people type or paste it: with or without its scheme, and perhaps with the screen that they had open. */
export function addressOf({ isSecure }: Network, typed: string): string {
  const hasScheme = /^[a-z][a-z\d+.-]*:\/\//i.test(typed);
  const text = hasScheme ? typed : `https://${typed}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.hostname.includes("%") || url.username || url.password) {
    throw new ApiError(
      "invalid",
      message("link.bad-address", "serverUrl: it must be an address such as https://notes.example.org."),
    );
  }
  const isLoopback = LOOPBACK_HOST.test(url.hostname);
  if (!hasScheme && isLoopback) url.protocol = "http:";
  if (isSecure && url.protocol === "http:" && !isLoopback) {
    const info = message(
      "link.insecure-server",
      "This page is served over HTTPS, so the browser will not let it call a plain HTTP address. Give the server HTTPS.",
    );
    throw new ApiError("invalid", info, "INSECURE_SERVER");
  }
  return url.origin + url.pathname.replace(/(\/(index\.html|api(\/v1)?))?\/*$/, "");
}

const Profile = z.object({
  satchelVersion: z.string(),
  capabilities: z.array(z.string()),
  needsSetup: z.boolean().optional(),
});

/** The address, or its origin if the path is that of one of the server's pages. @throws ApiError unless it can sync. */
export async function findServer(network: Network, address: string): Promise<string> {
  const { origin } = new URL(address);
  return requireServer(network, address).then(
    () => address,
    (error: ApiError) =>
      error.reason === "NOT_A_SERVER" && origin !== address ? findServer(network, origin) : Promise.reject(error),
  );
}

async function requireServer(network: Network, serverUrl: string): Promise<void> {
  const notAServer = new ApiError(
    "invalid",
    message("link.not-a-server", "Something answers at {server}, but it is not a Satchel server.", {
      server: serverUrl,
    }),
    "NOT_A_SERVER",
  );
  const response = await createRemote(network, serverUrl)
    .reach("/api/v1/instance/profile")
    .catch(async (error) => {
      // A browser hides the reply of a site that does not expect other origins, but not that there was one.
      const init = {
        mode: "no-cors",
        cache: "no-store",
        credentials: "omit",
        signal: AbortSignal.timeout(5000),
      } as const;
      throw await network.fetch(`${serverUrl}/healthz`, init).then(
        () => notAServer,
        () => error,
      );
    });
  if (response.status >= 502) throw unreachable(serverUrl);
  const profile = Profile.safeParse(await response.json().catch(() => undefined));
  if (!profile.success) throw notAServer;
  if (!profile.data.capabilities.includes("DEVICES")) throw mismatch("UPDATE_SERVER");
  if (profile.data.needsSetup) {
    const info = message(
      "link.no-accounts",
      "This server has no accounts yet. Open {server} in a private window and make one, with your old username if you had one there. Then link again.",
      { server: serverUrl },
    );
    throw wrongCredentials(info);
  }
}

export const wrongCredentials = (info: Message) => new ApiError("invalid", info, "WRONG_CREDENTIALS");

/** Gives a token for a session, which the caller ends. */
export async function signIn(
  network: Network,
  serverUrl: string,
  { username, password, totpCode }: LinkInput,
): Promise<string> {
  if (!username || !password) {
    throw new ApiError(
      "invalid",
      message("link.no-credentials", "A username and a password, or a token, are required."),
    );
  }
  const credentials = { passwordCredentials: { username, password }, totpCode: totpCode || undefined };
  const remote = createRemote(network, serverUrl);
  const response = await remote
    .send("auth/signin", { method: "POST", body: JSON.stringify(credentials) })
    .catch((error: ApiError) => {
      // A 401 would mean that nobody is signed in on this device.
      if (error.reason === "CODE_REQUIRED") throw new ApiError("invalid", error.info, error.reason);
      throw error.kind === "invalid" || error.kind === "unauthenticated" ? wrongCredentials(error.info) : error;
    });
  return (await remote.read(response, z.object({ accessToken: z.string() }))).accessToken;
}
