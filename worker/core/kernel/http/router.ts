import { Hono } from "hono";
import { TrieRouter } from "hono/router/trie-router";
import { IDEMPOTENCY_HEADER } from "../../../contract/channel.ts";
import { ApiError, infoOf } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { Actor, Caller } from "../actor.ts";
import { checksum } from "../bytes/checksum.ts";
import { utf8 } from "../bytes/utf8.ts";
import type { Platform } from "../platform/platform.ts";
import type { Answer, Sender, Services } from "../services.ts";
import { findResult, keepResult, type Receipt, type WriteResult } from "../store/receipts.ts";
import { withParseAhead } from "../text/ahead.ts";
import { readBytes, readJsonBody, readQuery } from "./input.ts";
import type { Call, Middleware, Route } from "./route.ts";

const MAX_KEY_LENGTH = 200;

export interface Routing {
  routes: Route[];
  /** The first is the outermost. */
  middleware: Middleware[];
  /** Finds out who sent a request. @throws ApiError if the route is not for them. */
  admit(services: Services, request: Request, route: Route): Promise<Caller>;
  /** @throws ApiError if what the caller showed has been revoked since. */
  assertStillAdmitted(platform: Platform, caller: Caller): void;
}

export function createRouter(routing: Routing, services: Services): Answer {
  const { routes } = routing;
  // The default router first tries to make one expression of all paths, which delays the first answer, and then fails.
  const hono = new Hono<{ Bindings: Sender }>({ getPath: routingPath, router: new TrieRouter() });
  for (const route of routes) {
    hono.on(route.method, routingPattern(route.path), (context) =>
      dispatch(route, context.req.raw, context.req.param(), context.env, routing, services),
    );
  }
  for (const path of new Set(routes.map((route) => route.path))) {
    hono.all(routingPattern(path), ({ req }) =>
      new ApiError(
        "unimplemented",
        message("request.bad-method", "{path} does not take {method}.", { path, method: req.method }),
      ).toResponse(),
    );
  }
  hono.notFound(({ req }) =>
    new ApiError(
      "notFound",
      message("request.no-route", "There is no route {path}.", { path: new URL(req.url).pathname }),
    ).toResponse(),
  );
  hono.onError((error) => {
    if (error instanceof ApiError) return error.toResponse();
    services.platform.reportError(error);
    return new ApiError(
      "internal",
      message("app.internal-error", "Something went wrong inside Satchel: {cause}", { cause: infoOf(error) }),
    ).toResponse();
  });
  return async (request, sender) => hono.fetch(request, sender);
}

/** Hono matches whole segments, so the verb of `memos/abc:undelete` gets segments of its own. */
const verbAsSegment = (path: string) => (path.startsWith("/api/") ? path.replace(/:([a-zA-Z]+)$/, "/-/$1") : path);

export const routingPath = (request: Request) => verbAsSegment(new URL(request.url).pathname);
export const routingPattern = (path: string) => verbAsSegment(path).replace(/\{(\w+)\}/g, ":$1");

async function dispatch(
  route: Route,
  request: Request,
  params: Record<string, string>,
  { address = "", script }: Sender,
  { middleware, admit, assertStillAdmitted }: Routing,
  services: Services,
): Promise<Response> {
  const { platform, store } = services;
  const actor = script?.actor ?? (await admit(services, request, route));
  if (route.refusalOnServer && platform.server) throw new ApiError("precondition", route.refusalOnServer);
  const query = route.query && readQuery(request.url, route.query);
  const bytes = route.body ? await readBytes(request, actor) : new Uint8Array();
  if (route.body) assertStillAdmitted(platform, actor);
  const input = route.body ? readJsonBody(bytes, route.body, route.isBodyOptional) : { body: undefined, bodyKeys: [] };

  const receipt = receiptFor(request, actor, route.isSecret ? new Uint8Array() : bytes);
  let written: WriteResult | undefined;
  const earlierResult = () => (written === undefined ? receipt && findResult(platform.sql, receipt) : written);

  const write: Call["write"] = (work, { isSecret } = {}) => {
    const earlier = earlierResult();
    if (earlier !== undefined) return earlier as ReturnType<typeof work>;
    assertStillAdmitted(platform, actor);
    if (route.method !== "DELETE" && !route.frees) platform.ensureRoom(bytes.length);
    const result = store.write(
      (transaction) => {
        const result = work(transaction);
        if (receipt) keepResult(transaction, isSecret ? { ...receipt, content: "" } : receipt, result);
        return result;
      },
      { actorId: actor.id, isByHand: !script && !platform.server, chain: script?.chain },
    );
    written = result;
    return result;
  };

  function handle(call: Call, depth = 0): unknown {
    const around = middleware[depth];
    return around ? around(route, call, (inner) => handle(inner, depth + 1)) : route.handle(call);
  }

  const reply = await withParseAhead(platform, (parseAhead) =>
    handle({
      ...services,
      request,
      sql: platform.sql,
      actor,
      address,
      isScript: !!script,
      params,
      query,
      ...input,
      earlierResult,
      parseAhead,
      write,
    }),
  );
  return reply instanceof Response ? reply : Response.json(reply);
}

function receiptFor(request: Request, actor: Actor, body: Uint8Array): Receipt | undefined {
  const key = request.headers.get(IDEMPOTENCY_HEADER);
  if (!key || actor.id === 0) return undefined;
  if (key.length > MAX_KEY_LENGTH) {
    throw new ApiError(
      "invalid",
      message("request.header-too-long", "{header} is longer than {limit} characters.", {
        header: IDEMPOTENCY_HEADER,
        limit: MAX_KEY_LENGTH,
      }),
    );
  }
  const { pathname, search } = new URL(request.url);
  const content = `${checksum(utf8(search))} ${checksum(body)}`;
  return { key: `${actor.id}:${key}`, target: `${request.method} ${pathname}`, content };
}
