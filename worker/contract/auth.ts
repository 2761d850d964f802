import { z } from "zod";
import { InvitationSecret, Password, Proof, User } from "./users.ts";
import { TextInput, Time } from "./wire.ts";

/** Signing in, and what a user can be known by. */

/** What a provider sent back to the app. */
export const SsoCredentials = z.object({
  idpName: z.string().max(100),
  code: z.string().min(1).max(8000),
  redirectUri: z.string().max(2000),
  codeVerifier: z.string().max(200).optional(),
});
export type SsoCredentials = z.infer<typeof SsoCredentials>;

export const SignInInput = z
  .object({
    passwordCredentials: z.object({ username: z.string().trim().max(200), password: Password.default("") }),
    ssoCredentials: SsoCredentials,
    /** From an authenticator app, or a recovery code. */
    totpCode: z.string().max(100),
    /** Lets a provider's user have a new account while sign-up is closed. */
    invitation: InvitationSecret,
  })
  .partial();
export type SignInInput = z.output<typeof SignInInput>;

export const SignedIn = z.object({ user: User, accessToken: z.string(), accessTokenExpiresAt: Time });
export type SignedIn = z.infer<typeof SignedIn>;

export const Refreshed = z.object({ accessToken: z.string(), expiresAt: Time });
export type Refreshed = z.infer<typeof Refreshed>;

export const ProfileList = z.object({ profiles: z.array(z.object({ user: User, hasPassword: z.boolean() })) });
export type ProfileList = z.infer<typeof ProfileList>;

export const Session = z.object({
  name: z.string(),
  createTime: Time,
  lastUseTime: Time,
  userAgent: z.string(),
  address: z.string(),
  /** The request that asks comes from this one. */
  current: z.boolean(),
});
export type Session = z.infer<typeof Session>;

export const SessionList = z.object({ sessions: z.array(Session) });
export type SessionList = z.infer<typeof SessionList>;

export const AccessToken = z.object({
  name: z.string(),
  description: z.string(),
  createdAt: Time,
  expiresAt: Time.nullable(),
  lastUsedAt: Time.nullable(),
  /** It is off until its owner turns it on again. */
  paused: z.boolean().optional(),
});
export type AccessToken = z.infer<typeof AccessToken>;

export const AccessTokenInput = Proof.extend({
  description: z.string().max(200).pipe(TextInput).default(""),
  /** 0 is never. */
  expiresInDays: z.coerce.number().int().min(0).max(36_500).default(0),
});

export const NewAccessToken = z.object({ personalAccessToken: AccessToken, token: z.string() });
export type NewAccessToken = z.infer<typeof NewAccessToken>;

export const AccessTokenList = z.object({ personalAccessTokens: z.array(AccessToken), nextPageToken: z.string() });
export type AccessTokenList = z.infer<typeof AccessTokenList>;

export const Credentials = z.object({
  hasPassword: z.boolean(),
  hasTotp: z.boolean(),
  recoveryCodesLeft: z.int(),
  /** The session that asks has a fresh sign-in with a provider, which stands in for `currentPassword`. */
  confirmedByProvider: z.literal(true).optional(),
});
export type Credentials = z.infer<typeof Credentials>;

export const TotpSetup = z.object({ secret: z.string(), uri: z.string() });
export type TotpSetup = z.infer<typeof TotpSetup>;

export const RecoveryCodes = z.object({ recoveryCodes: z.array(z.string()) });
export type RecoveryCodes = z.infer<typeof RecoveryCodes>;

export const Invitation = z.object({ name: z.string(), description: z.string(), createTime: Time, expireTime: Time });
export type Invitation = z.infer<typeof Invitation>;

export const InvitationInput = z.object({ description: z.string().max(200).pipe(TextInput).default("") });

export const NewInvitation = Invitation.extend({ secret: z.string() });
export type NewInvitation = z.infer<typeof NewInvitation>;

export const CheckedInvitation = Invitation.pick({ expireTime: true }).extend({
  /** The paused account that it opens, if it makes no new one. */
  username: z.string().optional(),
});
export type CheckedInvitation = z.infer<typeof CheckedInvitation>;

export const InvitationList = z.object({ invitations: z.array(Invitation) });
export type InvitationList = z.infer<typeof InvitationList>;
