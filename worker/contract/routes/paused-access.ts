import { NewInvitation } from "../auth.ts";
import { PausedAccessList, ResumeUsersInput, ReturnInput } from "../paused-access.ts";
import { Proof } from "../users.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const PAUSED_ACCESS_ROUTES = {
  "GET users/{username}/pausedAccess": {
    only: "server",
    reply: PausedAccessList,
  },
  "POST users/{username}/pausedAccess/{id}:resume": {
    only: "server",
    reply: Empty,
  },
  "DELETE users/{username}/pausedAccess/{id}": {
    only: "server",
    reply: Empty,
  },
  "POST auth/return": {
    only: "server",
    access: "anyone",
    isSecret: true,
    body: ReturnInput,
    reply: Empty,
  },
  "POST users/{username}:invite": {
    only: "server",
    access: "admin",
    isSecret: true,
    body: Proof,
    isBodyOptional: true,
    reply: NewInvitation,
  },
  "POST users:resume": {
    only: "server",
    access: "admin",
    isSecret: true,
    body: ResumeUsersInput,
    reply: Empty,
  },
} satisfies RouteTable;
