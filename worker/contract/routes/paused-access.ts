import { NewInvitation } from "../auth.ts";
import { PausedAccessList, ResumeUsersInput, ReturnInput } from "../paused-access.ts";
import { Proof } from "../users.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const PAUSED_ACCESS_ROUTES = {
  "GET users/{username}/pausedAccess": {
    description:
      "Lists what is off since a [restore](docs/operators/restoring.md) or a new password. Only that user may " +
      "call it. In its own list, such a token, share or webhook has `paused: true`.",
    only: "server",
    reply: PausedAccessList,
  },
  "POST users/{username}/pausedAccess/{id}:resume": {
    description: "Turns on again something that the restore turned off.",
    only: "server",
    reply: Empty,
  },
  "DELETE users/{username}/pausedAccess/{id}": {
    description: "Revokes something that the restore turned off.",
    only: "server",
    reply: Empty,
  },
  "POST auth/return": {
    description:
      "Sets the password of a paused account, and [ends the " +
      "pause](docs/operators/restoring.md#letting-members-in). It takes either `restoreCode` and `username`, or " +
      "an `invitation`. Sign in afterwards.",
    only: "server",
    access: "anyone",
    isSecret: true,
    body: ReturnInput,
    reply: Empty,
  },
  "POST users/{username}:invite": {
    description:
      "Creates an invitation that opens a paused account, and replaces any earlier one for that account. It needs " +
      "[`currentPassword`](docs/contributors/api.md#currentpassword).",
    only: "server",
    access: "admin",
    isSecret: true,
    body: Proof,
    isBodyOptional: true,
    reply: NewInvitation,
  },
  "POST users:resume": {
    description:
      "Lets paused members in with the sign-in that they had in the backup. It needs " +
      "[`currentPassword`](docs/contributors/api.md#currentpassword).",
    only: "server",
    access: "admin",
    isSecret: true,
    body: ResumeUsersInput,
    reply: Empty,
  },
} satisfies RouteTable;
