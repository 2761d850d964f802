import { ProfileList, Refreshed, SignedIn, SignInInput } from "../auth.ts";
import { CurrentUser } from "../users.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const AUTH_ROUTES = {
  "GET auth/me": {
    description: "Returns the user who is signed in.",
    reply: CurrentUser,
  },
  "POST auth/signin": {
    description:
      "Starts a [session](docs/contributors/api.md#sign-in), and sets the refresh cookie. Send either " +
      "`passwordCredentials`, with a `totpCode` if two-step sign-in is on, or `ssoCredentials`. A provider's new " +
      "user needs an `invitation` unless sign-up is turned on.\n\n" +
      "A wrong password or code is 400, an archived user is 403, and [too many " +
      "failures](docs/operators/self-hosting.md#limits) are 429. A missing code is 401 with the reason " +
      "`CODE_REQUIRED`.",
    access: "anyone",
    isSecret: true,
    body: SignInInput,
    reply: SignedIn,
  },
  "POST auth/refresh": {
    description: "Exchanges the refresh cookie for a new access token and a new cookie.",
    access: "anyone",
    reply: Refreshed,
  },
  "POST auth/signout": {
    description: "Ends the session.",
    access: "anyone",
    mayRevoke: true,
    reply: Empty,
  },
  "GET auth/profiles": {
    description: "Lists the device's profiles, and tells which of them have a password.",
    only: "device",
    access: "anyone",
    reply: ProfileList,
  },
} satisfies RouteTable;
