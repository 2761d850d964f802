import { z } from "zod";
import { NoteListQuery } from "../notes.ts";
import { NewUserInput, Proof, User, UserChangeInput, UserList, UserPage, UserStats } from "../users.ts";
import { BooleanParam, Empty, MaskQuery, PageQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const BY_USERNAME = /^\s*username\s*==\s*(["'])(.*)\1\s*$/;

export const StatsQuery = NoteListQuery.pick({ state: true, filter: true });

export const USER_ROUTES = {
  "GET users": {
    description: 'Lists the users. The only `filter` is `username == "…"`.',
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
    description: "Returns up to 100 users by their usernames, and leaves out those that do not exist.",
    access: "reader",
    body: z.object({ usernames: z.array(z.string()).max(100).default([]) }),
    reply: UserList,
  },
  "GET users:suggest": {
    description: "Suggests eight users for a mention. `memo` favours those who take part in that note's thread.",
    query: z.object({ q: z.string().max(200).default(""), memo: z.string().optional() }),
    reply: UserList,
  },
  "GET users/{username}": {
    description: "Returns a user.",
    access: "reader",
    reply: User,
  },
  "GET /file/users/{username}/avatar": {
    description:
      "Sends a user's picture. On a server, a caller who is not signed in gets it only while public access is on.",
    access: "anyone",
    takesCookie: true,
  },
  "POST users": {
    description:
      "Creates a user, or only checks the request if `validateOnly` is set. Only an admin can choose the `role`, " +
      "and making an admin needs [`currentPassword`](docs/contributors/api.md#currentpassword). A username has 1 " +
      "to 36 ASCII letters, digits or hyphens, with no hyphen at either end, and is not all digits. A password " +
      "has at least 8 characters. A username that is taken is 409, also if it differs only in case.\n\n" +
      "The first account on a server becomes the admin. It needs the `setupCode` that the server prints, unless " +
      "the request is [from the server's own machine](docs/operators/self-hosting.md). Without the code, the " +
      "answer is 403 with the reason `SETUP_CODE_REQUIRED`. After that, anyone but an admin needs an " +
      "`invitation`, unless sign-up is turned on.",
    access: "anyone",
    isSecret: true,
    query: z.object({ validateOnly: BooleanParam.optional() }),
    body: NewUserInput,
    reply: User,
  },
  "PATCH users/{username}": {
    description:
      "Changes a user's `username`, `displayName`, `email`, `description`, `avatarUrl` or `password`. An admin " +
      "can also change `role` and `state`. The avatar is a `data:` URI of a PNG, JPEG, WebP, GIF or AVIF, of up " +
      "to 2 MB.\n\n" +
      "Setting a password or making an admin needs [`currentPassword`](docs/contributors/api.md#currentpassword). " +
      "A new password [ends the user's other credentials](docs/users/people.md#who-is-signed-out). When you " +
      "change your own, `keepTokens: true` spares your tokens, webhooks and secret links.",
    isSecret: true,
    mayRevoke: true,
    query: MaskQuery,
    body: UserChangeInput,
    reply: User,
  },
  "DELETE users/{username}": {
    description:
      "Deletes a user. Another user must be `ARCHIVED` first, and the last admin cannot be deleted. It needs " +
      "[`currentPassword`](docs/contributors/api.md#currentpassword).",
    isSecret: true,
    body: Proof,
    isBodyOptional: true,
    reply: Empty,
  },
  "GET users/{username}:getStats": {
    description:
      "Returns Memos' statistics of a user's notes, as far as the caller can read them. They list every note's " +
      "times, so the cost grows with the number of notes.",
    access: "reader",
    reply: UserStats,
  },
  "GET users:stats": {
    description:
      "Returns those statistics for every user who has something to count. The cost grows with the number of " +
      "notes.",
    access: "reader",
    query: StatsQuery,
    reply: z.object({ stats: z.array(UserStats) }),
  },
} satisfies RouteTable;
