import { z } from "zod";
import { NoteListQuery } from "../notes.ts";
import { NewUserInput, Proof, User, UserChangeInput, UserList, UserPage, UserStats } from "../users.ts";
import { BooleanParam, Empty, MaskQuery, PageQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const BY_USERNAME = /^\s*username\s*==\s*(["'])(.*)\1\s*$/;

export const StatsQuery = NoteListQuery.pick({ state: true, filter: true });

export const USER_ROUTES = {
  "GET users": {
    access: "admin",
    query: PageQuery.extend({
      filter: z
        .string()
        .regex(new RegExp(`^$|${BY_USERNAME.source}`), 'must be username == "…"')
        .optional(),
    }),
    reply: UserPage,
  },
  "POST users:batchGet": {
    access: "reader",
    body: z.object({ usernames: z.array(z.string()).max(100).default([]) }),
    reply: UserList,
  },
  "GET users:suggest": {
    query: z.object({ q: z.string().max(200).default(""), memo: z.string().optional() }),
    reply: UserList,
  },
  "GET users/{username}": {
    access: "reader",
    reply: User,
  },
  "GET /file/users/{username}/avatar": {
    access: "anyone",
    takesCookie: true,
  },
  "POST users": {
    access: "anyone",
    isSecret: true,
    query: z.object({ validateOnly: BooleanParam.optional() }),
    body: NewUserInput,
    reply: User,
  },
  "PATCH users/{username}": {
    isSecret: true,
    mayRevoke: true,
    query: MaskQuery,
    body: UserChangeInput,
    reply: User,
  },
  "DELETE users/{username}": {
    isSecret: true,
    body: Proof,
    isBodyOptional: true,
    reply: Empty,
  },
  "GET users/{username}:getStats": {
    access: "reader",
    reply: UserStats,
  },
  "GET users:stats": {
    access: "reader",
    query: StatsQuery,
    reply: z.object({ stats: z.array(UserStats) }),
  },
} satisfies RouteTable;
