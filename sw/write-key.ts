import { IDEMPOTENCY_HEADER } from "../worker/contract/channel.ts";

/**
 * Every write needs an idempotency key, because it may be sent twice: by this worker when an owner dies before it
 * answers, and by Chrome when this worker is stopped. A key made here would be lost with the worker, so a write that
 * has none is first redirected to an address that holds one. That address is what Chrome repeats.
 */

const KEY_PARAM = "idempotencyKey";
/** Firefox follows the redirect too, but logs an error for each. */
const REPEATS_REQUESTS = navigator.userAgent.includes("Chrome/");

export const isRead = ({ method }: Request) => method === "GET" || method === "HEAD";

/** The redirect for a write that has no key yet. 307 keeps its method and body. */
export function redirectForKey(request: Request): Response | undefined {
  if (!REPEATS_REQUESTS || isRead(request) || request.headers.get(IDEMPOTENCY_HEADER)) return undefined;
  if (request.redirect !== "follow") return undefined;
  const url = new URL(request.url);
  if (url.searchParams.has(KEY_PARAM)) return undefined;
  url.searchParams.set(KEY_PARAM, crypto.randomUUID());
  return Response.redirect(url, 307);
}

/** A write's address and headers as the core takes them, with the key in its header. */
export function withKeyInHeader(request: Request, address: string): { url: string; headers: Headers } {
  const url = new URL(address);
  const headers = new Headers(request.headers);
  const key = url.searchParams.get(KEY_PARAM);
  if (key !== null) url.searchParams.delete(KEY_PARAM);
  if (!headers.get(IDEMPOTENCY_HEADER)) headers.set(IDEMPOTENCY_HEADER, key || crypto.randomUUID());
  return { url: url.href, headers };
}
