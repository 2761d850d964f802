import { z } from "zod";
import { enumInput, IS_REQUIRED, TextInput, WebAddress } from "./wire.ts";

const Field = z.string().max(200).default("");

export const OAuth2Config = z.object({
  clientId: z.string().min(1, IS_REQUIRED).max(1000),
  /** Reads back as `""`. Left empty in an update, it stays. */
  clientSecret: z.string().max(4000).default(""),
  authUrl: WebAddress,
  tokenUrl: WebAddress,
  userInfoUrl: WebAddress,
  scopes: z.array(z.string().max(200)).max(50).default([]),
  /** Keys of the provider's user info. A dot leads into an object. */
  fieldMapping: z.object({
    identifier: z.string().min(1, IS_REQUIRED).max(200),
    displayName: Field,
    email: Field,
    avatarUrl: Field,
  }),
});
export type OAuth2Config = z.output<typeof OAuth2Config>;

export const IdentityProviderInput = z.object({
  type: enumInput(["OAUTH2"], "TYPE_UNSPECIFIED"),
  title: z.string().trim().min(1, IS_REQUIRED).max(200).pipe(TextInput),
  /** A regular expression that an identifier has to match. */
  identifierFilter: z.string().max(1000).default(""),
  config: z.object({ oauth2Config: OAuth2Config }),
});
export type IdentityProviderInput = z.output<typeof IdentityProviderInput>;

export const IdentityProvider = IdentityProviderInput.extend({ name: z.string(), type: z.literal("OAUTH2") });
export type IdentityProvider = z.output<typeof IdentityProvider>;

export const IdentityProviderList = z.object({ identityProviders: z.array(IdentityProvider) });
export type IdentityProviderList = z.output<typeof IdentityProviderList>;

export const Endpoints = OAuth2Config.pick({ authUrl: true, tokenUrl: true, userInfoUrl: true });
export type Endpoints = z.output<typeof Endpoints>;

export const LinkedIdentity = z.object({ name: z.string(), idpName: z.string(), externUid: z.string() });
export type LinkedIdentity = z.infer<typeof LinkedIdentity>;

export const LinkedIdentityList = z.object({ linkedIdentities: z.array(LinkedIdentity) });
export type LinkedIdentityList = z.infer<typeof LinkedIdentityList>;
