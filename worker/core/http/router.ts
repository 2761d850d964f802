import { Hono } from "hono";
import { IDEMPOTENCY_HEADER } from "../../contract/channel.ts";
import { ApiError, messageOf } from "../../contract/errors.ts";
import type { Platform } from "../platform.ts";
import { findResult, keepResult, type Receipt } from "../store/receipts.ts";
import type { Store } from "../store/store.ts";
import { readBytes, readJsonBody, readQuery } from "./input.ts";
import type { Actor, Call, Route } from "./route.ts";

const MAX_KEY_LENGTH = 200;

interface Services {
  platform: Platform;
  store: Store;
  identify(request: Request): Actor;
}

export function createRouter(routes: Route[], services: Services): (request: Request) => Promise<Response> {
  const hono = new Hono({ getPath: (request) => verbAsSegment(new URL(request.url).pathname) });
  for (const route of routes) {
    hono.on(route.method, pattern(route.path), (context) =>
      dispatch(route, context.req.raw, context.req.param(), services),
    );
  }
  for (const path of new Set(routes.map((route) => route.path))) {
    hono.all(pattern(path), ({ req }) =>
      new ApiError("unimplemented", `${path} does not take ${req.method}.`).toResponse(),
    );
  }
  hono.notFound(({ req }) => new ApiError("notFound", `There is no route ${new URL(req.url).pathname}.`).toResponse());
  hono.onError((error) => {
    if (error instanceof ApiError) return error.toResponse();
    services.platform.reportError(error);
    return new ApiError("internal", `Something went wrong inside Satchel: ${messageOf(error)}`).toResponse();
  });
  return async (request) => hono.fetch(request);
}

/** Hono matches whole segments, so the verb of `memos/abc:undelete` gets segments of its own. */
const verbAsSegment = (path: string) => (path.startsWith("/api/") ? path.replace(/:([a-zA-Z]+)$/, "/-/$1") : path);

const pattern = (path: string) => verbAsSegment(path).replace(/\{(\w+)\}/g, ":$1");

async function dispatch(
  route: Route,
  request: Request,
  params: Record<string, string>,
  { platform, store, identify }: Services,
): Promise<Response> {
  const { sql } = platform;
  const actor = identify(request);
  const query = route.query && readQuery(request.url, route.query);
  const bytes = route.body ? await readBytes(request) : new Uint8Array();
  const input = route.body ? readJsonBody(bytes, route.body) : { body: undefined, bodyKeys: [] };

  const write: Call["write"] = (work) => {
    const receipt = receiptFor(request, actor, bytes);
    const earlier = receipt && findResult(sql, receipt);
    if (earlier) return earlier.result as ReturnType<typeof work>;
    if (route.method !== "DELETE") platform.ensureRoom(bytes.length);
    return store.write((transaction) => {
      const result = work(transaction);
      if (receipt) keepResult(transaction, receipt, result);
      return result;
    });
  };
  return Response.json(route.handle({ sql, actor, params, query, ...input, write }));
}

function receiptFor(request: Request, actor: Actor, body: Uint8Array): Receipt | undefined {
  const key = request.headers.get(IDEMPOTENCY_HEADER);
  if (!key) return undefined;
  if (key.length > MAX_KEY_LENGTH) {
    throw new ApiError("invalid", `${IDEMPOTENCY_HEADER} is longer than ${MAX_KEY_LENGTH} characters.`);
  }
  return { key: `${actor.id}:${key}`, request: `${request.method} ${new URL(request.url).pathname} ${checksum(body)}` };
}

/** FNV-1a. It only has to notice a client that reuses a key by mistake. */
function checksum(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193);
  return hash >>> 0;
}
