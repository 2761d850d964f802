import { z } from "zod";
import { SsoCredentials } from "../auth.ts";
import {
  Endpoints,
  IdentityProvider,
  IdentityProviderInput,
  IdentityProviderList,
  LinkedIdentity,
  LinkedIdentityList,
} from "../identity-providers.ts";
import { Proof } from "../users.ts";
import { Empty, MaskQuery, OptionalId } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const IDENTITY_PROVIDER_ROUTES = {
  "POST auth/confirm": {
    only: "server",
    isSecret: true,
    body: SsoCredentials,
    reply: Empty,
  },
  "GET users/{username}/linkedIdentities": {
    only: "server",
    reply: LinkedIdentityList,
  },
  "POST users/{username}/linkedIdentities": {
    only: "server",
    isSecret: true,
    body: SsoCredentials.extend(Proof.shape),
    reply: LinkedIdentity,
  },
  "GET users/{username}/linkedIdentities/{id}": {
    only: "server",
    reply: LinkedIdentity,
  },
  "DELETE users/{username}/linkedIdentities/{id}": {
    only: "server",
    reply: Empty,
  },
  "GET identity-providers": {
    only: "server",
    access: "anyone",
    reply: IdentityProviderList,
  },
  "POST identity-providers": {
    only: "server",
    access: "admin",
    isSecret: true,
    query: z.object({ identityProviderId: OptionalId }),
    body: IdentityProviderInput,
    reply: IdentityProvider,
  },
  "POST identity-providers:discover": {
    only: "server",
    access: "admin",
    body: z.object({ issuer: z.string() }),
    reply: Endpoints,
  },
  "GET identity-providers/{id}": {
    only: "server",
    access: "anyone",
    reply: IdentityProvider,
  },
  "PATCH identity-providers/{id}": {
    only: "server",
    access: "admin",
    isSecret: true,
    query: MaskQuery,
    body: IdentityProviderInput.partial().extend(Proof.shape),
    reply: IdentityProvider,
  },
  "DELETE identity-providers/{id}": {
    only: "server",
    access: "admin",
    reply: Empty,
  },
} satisfies RouteTable;
