import type { IncomingMessage } from "node:http";
import { ApiError } from "../../worker/contract/errors.ts";
import { message } from "../../worker/contract/message.ts";

/** Who a request comes from, and what another site may do with the API. */

export interface Trust {
  instanceUrl: string;
  /** One proxy stands in front, so its `X-Forwarded-…` headers are true. */
  trustProxy: boolean;
}

/** The last entry is the proxy's own; a client can make up the others. */
const forwarded = ({ headers }: IncomingMessage, name: string, { trustProxy }: Trust) =>
  trustProxy
    ? String(headers[`x-forwarded-${name}`] ?? "")
        .split(",")
        .at(-1)
        ?.trim()
    : undefined;

export const addressOf = (incoming: IncomingMessage, trust: Trust) =>
  (forwarded(incoming, "for", trust) || (incoming.socket.remoteAddress ?? ""))
    .replace(/^::ffff:/, "")
    .replace(/[^\w.:]/g, "")
    .slice(0, 45);

/** The origin under which the client reached this server. */
export function ownOrigin(incoming: IncomingMessage, trust: Trust): string {
  const host = forwarded(incoming, "host", trust) || incoming.headers.host;
  if (trust.instanceUrl && new URL(trust.instanceUrl).host === host) return trust.instanceUrl;
  return `${forwarded(incoming, "proto", trust) === "https" ? "https" : "http"}://${host}`;
}

/** Whether a page of another origin made the browser send it. Following a link does not count: that page sees nothing of the reply. */
export function isForeign(incoming: IncomingMessage, trust: Trust): boolean {
  const { origin, "sec-fetch-site": site, "sec-fetch-dest": destination } = incoming.headers;
  if (site) return site.endsWith("-site") && !(incoming.method === "GET" && destination === "document");
  if (!origin || origin === trust.instanceUrl) return false;
  // A proxy that ends TLS hides the scheme.
  return !URL.canParse(origin) || new URL(origin).host !== new URL(ownOrigin(incoming, trust)).host;
}

/**
 * Any site may call the API with a token that it was given. It gets no use of the browser's cookie, and sets none. Nor may
 * it sign up, or a page could make itself the admin of a new server on its visitor's own machine.
 */
export async function answerForeign(
  request: Request,
  answer: (request: Request) => Promise<Response>,
): Promise<Response> {
  const headers = new Headers(request.headers);
  headers.delete("Cookie");
  const response =
    request.method === "OPTIONS"
      ? preflight(request)
      : (await isSignUp(request, answer))
        ? new ApiError(
            "forbidden",
            message("auth.sign-up-elsewhere", "Sign up on this server's own pages."),
          ).toResponse()
        : await answer(
            new Request(request.url, { method: request.method, headers, body: request.body, duplex: "half" }),
          );
  response.headers.delete("Set-Cookie");
  const origin = request.headers.get("Origin");
  if (origin && origin !== "null") {
    response.headers.set("Access-Control-Allow-Origin", origin);
    response.headers.set("Access-Control-Expose-Headers", "Content-Disposition, Content-Range, ETag");
  }
  response.headers.append("Vary", "Origin");
  return response;
}

/** An admin's token makes it something else. */
async function isSignUp(
  { method, url, headers }: Request,
  answer: (request: Request) => Promise<Response>,
): Promise<boolean> {
  if (method !== "POST" || new URL(url).pathname !== "/api/v1/users") return false;
  return !(
    await answer(
      new Request(new URL("auth/me", url), { headers: { Authorization: headers.get("Authorization") ?? "" } }),
    )
  ).ok;
}

const preflight = ({ headers }: Request) =>
  new Response(null, {
    status: 204,
    headers: {
      "Access-Control-Allow-Methods": "GET, POST, PATCH, DELETE",
      "Access-Control-Allow-Headers": headers.get("Access-Control-Request-Headers") ?? "",
      "Access-Control-Max-Age": "7200",
    },
  });
