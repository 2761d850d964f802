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
    description:
      "Takes the `ssoCredentials` of one of the caller's identities, and counts as a fresh sign-in of this " +
      "session. For five minutes, the session then needs no " +
      "[`currentPassword`](docs/contributors/api.md#currentpassword).",
    only: "server",
    isSecret: true,
    body: SsoCredentials,
    reply: Empty,
  },
  "GET users/{username}/linkedIdentities": {
    description: "Lists the identities at providers with which the user can sign in.",
    only: "server",
    reply: LinkedIdentityList,
  },
  "POST users/{username}/linkedIdentities": {
    description:
      "Links an identity, given by the fields of `ssoCredentials`. It needs " +
      "[`currentPassword`](docs/contributors/api.md#currentpassword).",
    only: "server",
    isSecret: true,
    body: SsoCredentials.extend(Proof.shape),
    reply: LinkedIdentity,
  },
  "GET users/{username}/linkedIdentities/{id}": {
    description: "Returns the user's identity at the provider with this id.",
    only: "server",
    reply: LinkedIdentity,
  },
  "DELETE users/{username}/linkedIdentities/{id}": {
    description: "Unlinks an identity. The user's last way to sign in cannot be deleted.",
    only: "server",
    reply: Empty,
  },
  "GET identity-providers": {
    description: "Lists the sign-in providers. `identifierFilter` is empty except for admins.",
    only: "server",
    access: "anyone",
    reply: IdentityProviderList,
  },
  "POST identity-providers": {
    description: "Adds a sign-in provider, whose id `identityProviderId` may choose.",
    only: "server",
    access: "admin",
    isSecret: true,
    query: z.object({ identityProviderId: OptionalId }),
    body: IdentityProviderInput,
    reply: IdentityProvider,
  },
  "POST identity-providers:discover": {
    description: "Looks up the three addresses of an OpenID Connect `issuer`.",
    only: "server",
    access: "admin",
    body: z.object({ issuer: z.string() }),
    reply: Endpoints,
  },
  "GET identity-providers/{id}": {
    description: "Returns a sign-in provider. `identifierFilter` is empty except for admins.",
    only: "server",
    access: "anyone",
    reply: IdentityProvider,
  },
  "PATCH identity-providers/{id}": {
    description: "Changes a sign-in provider. It needs [`currentPassword`](docs/contributors/api.md#currentpassword).",
    only: "server",
    access: "admin",
    isSecret: true,
    query: MaskQuery,
    body: IdentityProviderInput.partial().extend(Proof.shape),
    reply: IdentityProvider,
  },
  "DELETE identity-providers/{id}": {
    description: "Removes a sign-in provider.",
    only: "server",
    access: "admin",
    reply: Empty,
  },
} satisfies RouteTable;
