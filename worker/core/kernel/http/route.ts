import type { z } from "zod";
import type { Caller } from "../actor.ts";
import type { Services } from "../services.ts";
import type { Sql } from "../sql/sql.ts";
import type { WriteResult } from "../store/receipts.ts";
import type { Transaction } from "../store/store.ts";
import type { ParseAhead } from "../text/ahead.ts";

/**
 * Who may call a route; what they then see is up to `access/`. A `reader` is signed in, or anyone while
 * public access is on. A `guest` is a reader, or anyone with a `share_token`.
 */
export type Access = "anyone" | "guest" | "reader" | "user" | "admin";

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

export interface Route<Path extends string = string, Query = unknown, Body = unknown, Reply = unknown> {
  method: "GET" | "POST" | "PATCH" | "DELETE";
  /** Such as `/api/v1/memos/{id}` or `/api/v1/memos/{id}:undelete`. */
  path: Path;
  /** Left out, it is `user`. */
  access?: Access;
  /** A browser asks for it with no way to add a header, so the refresh cookie counts. It must change nothing. */
  takesCookie?: boolean;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** An empty body counts as `{}`. */
  isBodyOptional?: boolean;
  /** Left out where the reply is not JSON. */
  reply?: z.ZodType<Reply>;
  /** It frees space, so it is let through when storage is full, as every DELETE is. */
  frees?: boolean;
  /** Its body may hold a password, so not even a checksum of that is stored. */
  isSecret?: boolean;
  /** It can end a session, a device or a token, whose open requests are then ended too. */
  mayRevoke?: boolean;
  /** A server refuses it with this message, and does not read its body. */
  refusalOnServer?: string;
  handle(call: Call<Path, Query, Body>): NoInfer<Reply> | Response | Promise<NoInfer<Reply> | Response>;
}

/** `next` runs the handler, and gives its reply. */
export type Middleware = (route: Route, call: Call, next: (call: Call) => unknown) => Promise<unknown>;

/** Ties a handler's types to its path and schemas. */
export const route = <Path extends string, Query, Body, Reply>(definition: Route<Path, Query, Body, Reply>) =>
  definition as unknown as Route;
