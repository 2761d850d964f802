import { z } from "zod";
import {
  AccessTokenInput,
  AccessTokenList,
  Credentials,
  NewAccessToken,
  RecoveryCodes,
  SessionList,
  TotpSetup,
} from "../auth.ts";
import { Proof } from "../users.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

const CodeInput = Proof.extend({ code: z.string().max(100).default("") });

export const CREDENTIAL_ROUTES = {
  "GET users/{username}/personalAccessTokens": {
    description: "Lists a user's personal access tokens. An admin may list those of any user.",
    reply: AccessTokenList,
  },
  "POST users/{username}/personalAccessTokens": {
    description:
      "Creates a personal access token, which starts with `memos_pat_`. Only its hash is kept, so it cannot be " +
      "shown again. With `expiresInDays: 0` it never expires. A request that is itself made with a personal " +
      "access token or a device's credential needs [`currentPassword`](docs/contributors/api.md#currentpassword).",
    isSecret: true,
    body: AccessTokenInput,
    reply: NewAccessToken,
  },
  "DELETE users/{username}/personalAccessTokens/{id}": {
    description: "Revokes a personal access token. An admin may revoke that of any user.",
    mayRevoke: true,
    reply: Empty,
  },
  "GET users/{username}/sessions": {
    description: "Lists a user's sessions. An admin may list those of any user.",
    reply: SessionList,
  },
  "DELETE users/{username}/sessions/{id}": {
    description: "Ends a session. An admin may end that of any user.",
    mayRevoke: true,
    reply: Empty,
  },
  "GET users/{username}/credentials": {
    description:
      "Tells whether a user has a password and two-step sign-in, and how many recovery codes are left. An admin " +
      "may ask about any user.",
    reply: Credentials,
  },
  "POST users/{username}/totp:begin": {
    description:
      "Creates the secret for two-step sign-in, which stays off until it is confirmed. It needs " +
      "[`currentPassword`](docs/contributors/api.md#currentpassword).",
    isSecret: true,
    body: Proof,
    isBodyOptional: true,
    reply: TotpSetup,
  },
  "POST users/{username}/totp:confirm": {
    description:
      "Turns two-step sign-in on with a `code` from the authenticator, and returns new recovery codes. If it is " +
      "on already, this only renews the recovery codes. It needs " +
      "[`currentPassword`](docs/contributors/api.md#currentpassword).",
    isSecret: true,
    body: CodeInput,
    reply: RecoveryCodes,
  },
  "POST users/{username}/totp:disable": {
    description:
      "Turns two-step sign-in off. It needs [`currentPassword`](docs/contributors/api.md#currentpassword) and a " +
      "`code`. An admin needs the code only for their own account.",
    isSecret: true,
    body: CodeInput,
    reply: Empty,
  },
} satisfies RouteTable;
