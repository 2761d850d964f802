import { IDEMPOTENCY_HEADER } from "../../../../../contract/channel.ts";
import { ApiError } from "../../../../../contract/errors.ts";
import { message } from "../../../../../contract/message.ts";
import { pause } from "../../../../../contract/pause.ts";
import { admit } from "../../../../features/auth/admit.ts";
import { fromUtf8 } from "../../../../kernel/bytes/utf8.ts";
import { readBytes } from "../../../../kernel/http/input.ts";
import type { Services } from "../../../../kernel/services.ts";
import { presentUser, userById } from "../../../../model/users/users.ts";
import { linkRevoked } from "../carrier.ts";
import type { Engine } from "../engine.ts";
import type { ServerConnector } from "./connector.ts";

/** Passing on to the server the requests that only it can answer. */

const USER = /^\/api\/v1\/users\/([^/:]+)$/;
const ALWAYS = new RegExp(
  `^/api/v1/(${[
    "users$|invitations|users:resume$|users/[^/]+:invite$",
    "users/[^/]+/(personalAccessTokens|sessions|devices|webhooks|pausedAccess|linkedIdentities|totp|credentials|settings/WEBHOOKS)",
    "memos/[^/]+/shares|shares/|memos/-/linkMetadata",
    "identity-providers|instance/settings/STORAGE|sync/devices",
  ].join("|")})`,
);
const PASSED_HEADERS = ["Content-Type", "Range", IDEMPOTENCY_HEADER];
/** So long a request waits for the round that sends its note ahead, or fetches what it changed. */
const ROUND_TIMEOUT = 3000;

/** Gives nothing if the device answers the request itself. */
export async function relay(
  services: Services,
  engine: Engine,
  server: ServerConnector,
  request: Request,
): Promise<Response | undefined> {
  const { method } = request;
  const { pathname, search, searchParams } = new URL(request.url);
  const isShared = method === "GET" && (searchParams.has("share_token") || searchParams.has("shareToken"));
  const isChange = method !== "GET" && (USER.test(pathname) || pathname.startsWith("/api/v1/instance/settings/"));
  const round = (ALWAYS.test(pathname) || isShared || isChange) && engine.open();
  const remote = round && server.openRemote(round.closing);
  if (!remote) return undefined;
  const syncBriefly = () => Promise.race([engine.runRound(), pause(ROUND_TIMEOUT)]);
  try {
    const actor = await admit(services, request, {});
    const bytes = method === "GET" ? undefined : await readBytes(request.clone(), actor);
    const body = bytes?.length ? fromUtf8(bytes) : undefined;
    if (method === "PATCH" && USER.exec(pathname)?.[1] === actor.username && isProfileChange(services, actor.id, body))
      return undefined;
    if (pathname.endsWith("/shares") && engine.status().pendingCount > 0) await syncBriefly();
    const headers = Object.fromEntries(
      [...request.headers].filter(([name]) => PASSED_HEADERS.some((passed) => passed.toLowerCase() === name)),
    );
    const response = await remote.reach(pathname + search, { method, headers, body });
    if (response.status === 401) throw linkRevoked();
    if (response.status >= 500 && !response.headers.get("Content-Type")?.includes("json")) throw needsServer();
    if (response.ok && method !== "GET" && !pathname.includes("linkMetadata")) await syncBriefly();
    // A browser has unpacked the body already.
    const kept = [...response.headers].filter(
      ([name]) => !/^(content-(encoding|length)|access-control-.*)$/.test(name),
    );
    return new Response(await response.blob(), { status: response.status, headers: kept });
  } catch (error) {
    return (error instanceof ApiError && error.reason !== "SERVER_UNREACHABLE" ? error : needsServer()).toResponse();
  }
}

const needsServer = () =>
  new ApiError(
    "unavailable",
    message("sync.needs-server", "This needs the server, which cannot be reached now. Your notes work as ever."),
    "SERVER_UNREACHABLE",
  );

/** A name, a picture and the like can be changed offline. */
function isProfileChange({ platform }: Services, userId: number, body = "{}"): boolean {
  const user = presentUser(userById(platform.sql, userId), { id: userId });
  try {
    const change = JSON.parse(body);
    return (["username", "role", "state", "password"] as const).every(
      (field) => (change[field] ?? user[field]) === user[field],
    );
  } catch {
    return true;
  }
}
