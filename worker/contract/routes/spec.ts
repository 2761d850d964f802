import type { z } from "zod";
import type { Message } from "../message.ts";

export type Method = "GET" | "POST" | "PATCH" | "DELETE";

/**
 * Who may call a route; what they then see is up to `model/access/`. A `reader` is signed in, or anyone while
 * public access is on. A `guest` is a reader, or anyone with a `share_token`.
 */
export type Access = "anyone" | "guest" | "reader" | "user" | "admin";

export const WHO_MAY_CALL: Record<Access, string> = {
  anyone: "Anyone.",
  guest: "Signed-in users, whoever has a `share_token`, or anyone while public access is on.",
  reader: "Signed-in users, or anyone while public access is on.",
  user: "Signed-in users.",
  admin: "Admins.",
};

/** All that is known of a route, apart from its handler. */
export interface RouteSpec {
  /** In Markdown, for the API reference and the OpenAPI document. A link's path starts at the top of the repository. */
  description: string;
  /** Left out, both hosts have it. */
  only?: "device" | "server";
  /** Left out, it is `user`. */
  access?: Access;
  /** A browser asks for it with no way to add a header, so the refresh cookie counts. It must change nothing. */
  takesCookie?: boolean;
  query?: z.ZodType;
  body?: z.ZodType;
  /** Its body is the bytes of a file, which the handler reads. */
  takesFile?: boolean;
  /** An empty body counts as `{}`. */
  isBodyOptional?: boolean;
  /** Left out where the reply is not JSON. */
  reply?: z.ZodType;
  /** It frees space, so it is let through when storage is full, as every DELETE is. */
  frees?: boolean;
  /** Its body may hold a password, so not even a checksum of that is stored. */
  isSecret?: boolean;
  /** It can end a session, a device or a token, whose open requests are then ended too. */
  mayRevoke?: boolean;
  /** A server refuses it with this message, and does not read its body. */
  refusalOnServer?: Message;
}

/** A key is a method and a path, such as `GET memos/{id}`. The path is below `/api/v1/`, unless it starts with a slash. */
export type RouteTable = Record<`${Method} ${string}`, RouteSpec>;

export function methodAndPath(key: string): { method: Method; path: string } {
  const [method, path] = key.split(" ") as [Method, string];
  return { method, path: path.startsWith("/") ? path : `/api/v1/${path}` };
}
