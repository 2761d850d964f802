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
    reply: AccessTokenList,
  },
  "POST users/{username}/personalAccessTokens": {
    isSecret: true,
    body: AccessTokenInput,
    reply: NewAccessToken,
  },
  "DELETE users/{username}/personalAccessTokens/{id}": {
    mayRevoke: true,
    reply: Empty,
  },
  "GET users/{username}/sessions": {
    reply: SessionList,
  },
  "DELETE users/{username}/sessions/{id}": {
    mayRevoke: true,
    reply: Empty,
  },
  "GET users/{username}/credentials": {
    reply: Credentials,
  },
  "POST users/{username}/totp:begin": {
    isSecret: true,
    body: Proof,
    isBodyOptional: true,
    reply: TotpSetup,
  },
  "POST users/{username}/totp:confirm": {
    isSecret: true,
    body: CodeInput,
    reply: RecoveryCodes,
  },
  "POST users/{username}/totp:disable": {
    isSecret: true,
    body: CodeInput,
    reply: Empty,
  },
} satisfies RouteTable;
