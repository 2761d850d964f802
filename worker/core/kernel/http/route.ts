import type { BodyOf, QueryOf, ReplyOf, RouteKey } from "../../../contract/routes/index.ts";
import { ROUTES } from "../../../contract/routes/index.ts";
import { type Method, methodAndPath, type RouteSpec } from "../../../contract/routes/spec.ts";
import type { Caller } from "../actor.ts";
import type { Services } from "../services.ts";
import type { Sql } from "../sql/sql.ts";
import type { WriteResult } from "../store/receipts.ts";
import type { Transaction } from "../store/store.ts";
import type { ParseAhead } from "../text/ahead.ts";

type ParamNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | ParamNames<Rest> : never;

export interface Call<Path = string, Query = unknown, Body = unknown> extends Services {
  /** Its body is unread if the route has no schema for one. */
  request: Request;
  sql: Sql;
  actor: Caller;
  /** The network address that the request came from, or `""` on a device. */
  address: string;
  /** A script or a widget sent it, and not the person. */
  isScript: boolean;
  params: Record<ParamNames<Path>, string>;
  query: Query;
  body: Body;
  /** The body's keys in camelCase, those that were `null` or unknown included. */
  bodyKeys: string[];
  /** What this request's write gave, if the request is a retry. Lets a handler skip costly preparation. */
  earlierResult(): WriteResult | undefined;
  /** Parses a long text on another thread, so that the write which stores it need not. */
  parseAhead: ParseAhead;
  /** Runs at most once for each idempotency key; a retry gets the first result. `isSecret` is as for a route. */
  write<Result extends WriteResult>(
    work: (transaction: Transaction) => Result,
    options?: { isSecret?: boolean },
  ): Result;
}

/** An entry of the table of routes, with its handler. */
export interface Route extends RouteSpec {
  key: RouteKey;
  method: Method;
  /** Such as `/api/v1/memos/{id}` or `/api/v1/memos/{id}:undelete`. */
  path: string;
  handle(call: Call): unknown;
}

type Handler<Key extends RouteKey> = (
  call: Call<Key, QueryOf<Key>, BodyOf<Key>>,
) => ReplyOf<Key> | Response | Promise<ReplyOf<Key> | Response>;

/** `next` runs the handler, and gives its reply. */
export type Middleware = (route: Route, call: Call, next: (call: Call) => unknown) => Promise<unknown>;

/** Binds a handler to an entry of the table, whose path and schemas give the handler its types. */
export function route<Key extends RouteKey>(key: Key, handle: NoInfer<Handler<Key>>): Route {
  return { ...ROUTES[key], ...methodAndPath(key), key, handle: handle as Route["handle"] };
}
