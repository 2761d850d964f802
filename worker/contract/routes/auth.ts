import { ProfileList, Refreshed, SignedIn, SignInInput } from "../auth.ts";
import { CurrentUser } from "../users.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const AUTH_ROUTES = {
  "GET auth/me": {
    reply: CurrentUser,
  },
  "POST auth/signin": {
    access: "anyone",
    isSecret: true,
    body: SignInInput,
    reply: SignedIn,
  },
  "POST auth/refresh": {
    access: "anyone",
    reply: Refreshed,
  },
  "POST auth/signout": {
    access: "anyone",
    mayRevoke: true,
    reply: Empty,
  },
  "GET auth/profiles": {
    only: "device",
    access: "anyone",
    reply: ProfileList,
  },
} satisfies RouteTable;
