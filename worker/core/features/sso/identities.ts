import { toBase64 } from "../../../contract/base64.ts";
import { ApiError } from "../../../contract/errors.ts";
import { fold } from "../../../contract/fold.ts";
import type { LinkedIdentity } from "../../../contract/identity-providers.ts";
import { idOf, userName } from "../../../contract/ids.ts";
import { MAX_AVATAR_LENGTH } from "../../../contract/limits.ts";
import { message } from "../../../contract/message.ts";
import { ProfileInput, Username } from "../../../contract/users.ts";
import type { Actor } from "../../kernel/actor.ts";
import { download } from "../../kernel/http/download.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Platform, Server } from "../../kernel/platform/platform.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { pictureOf, writeProfile } from "../../model/users/profile.ts";
import { findUser, insertUser, requireSelf, requireSelfOrAdmin, userById } from "../../model/users/users.ts";
import { confirmCaller } from "../auth/confirm.ts";
import { findInvitation, spendInvitation } from "../auth/invitations.ts";
import { passwordHashOf } from "../auth/passwords.ts";
import { resumeWithNewSignIn } from "../auth/paused-accounts.ts";
import type { SignInWithProvider } from "../auth/routes.ts";
import { markConfirmedByProvider } from "../auth/sessions.ts";
import { maySignUp } from "../users/account-rules.ts";
import { type Claims, claimsFor, providerName, requireProvider } from "./providers.ts";

/** An identity ties a provider's identifier to one user. It alone decides who is signed in: never a name or an address that happens to match. */

const holderOf = (sql: Sql, providerId: number, identifier: string) =>
  sql.get<{ id: number }>("SELECT user_id AS id FROM identities WHERE provider_id = ? AND identifier = ?", [
    providerId,
    identifier,
  ])?.id;

function linkIdentity(sql: Sql, providerId: number, identifier: string, userId: number): void {
  sql.run("INSERT OR IGNORE INTO identities VALUES (?, ?, ?)", [providerId, identifier, userId]);
  if (holderOf(sql, providerId, identifier) === userId) return;
  throw new ApiError(
    "alreadyExists",
    message("sso.identity-taken", "That identity belongs to another account, or this account has another one there."),
  );
}

export const signInWithProvider =
  (server: Server): SignInWithProvider =>
  async ({ sql, store, platform, body }, credentials) => {
    const provider = requireProvider(sql, idOf(credentials.idpName));
    const claims = await claimsFor(server, provider, credentials);
    const holder = () => holderOf(sql, provider.id, claims.identifier);
    const returningId = findInvitation(platform, body.invitation)?.user_id;
    if (returningId) {
      store.write(() => {
        resumeWithNewSignIn(sql, returningId);
        linkIdentity(sql, provider.id, claims.identifier, returningId);
      });
    }
    if (!holder()) assertMaySignUp(platform, body.invitation);
    const avatarUrl = holder() ? "" : await fetchAvatar(server, claims.avatarUrl);
    const id =
      holder() ??
      store.write((transaction) => {
        // Asked again, because the invitation may have been taken while the picture was fetched.
        assertMaySignUp(platform, body.invitation);
        spendInvitation(sql, body.invitation);
        const user = insertUser(transaction, freeUsername(sql, claims), "USER");
        const email = ProfileInput.safeParse({ email: claims.email }).data?.email;
        writeProfile(transaction, user, {
          displayName: claims.displayName.slice(0, 200).toWellFormed(),
          email,
          avatarUrl,
        });
        sql.run("INSERT INTO identities VALUES (?, ?, ?)", [provider.id, claims.identifier, user.id]);
        return user.id;
      });
    return userById(sql, id);
  };

function assertMaySignUp(platform: Platform, invitation: string | undefined): void {
  if (maySignUp(platform, invitation)) return;
  throw new ApiError(
    "forbidden",
    message(
      "sso.sign-up-off",
      "Signing up is turned off here. If you have an account, sign in to it and link this provider in Settings.",
    ),
  );
}

/** From the identifier where that reads as a name, and else from the address or the name. */
function freeUsername(sql: Sql, { identifier, email, displayName }: Claims): string {
  const asName = (text: string) =>
    fold(text.replace(/@.*/s, ""))
      .replace(/[^a-z\d]+/g, "-")
      .slice(0, 30)
      .replace(/^-|-$/g, "");
  const isOpaque = /[\da-f-]{16}/i.test(identifier);
  const names = [...(isOpaque ? [] : [identifier, asName(identifier)]), asName(email), asName(displayName)];
  const wanted = names.find((name) => Username.safeParse(name).success) ?? "user";
  let username = wanted;
  for (let number = 2; findUser(sql, username); number++) username = `${wanted.slice(0, 30)}-${number}`;
  return username;
}

/** A copy, so that showing it later calls on no other server. An account is made without one if that fails. */
async function fetchAvatar(server: Server, url: string): Promise<string> {
  const picture = /^https?:/.test(url) && (await download(server, url, MAX_AVATAR_LENGTH).catch(() => undefined));
  const uri = picture && picture.status === 200 ? `data:${picture.type};base64,${toBase64(picture.bytes)}` : "";
  return uri.length <= MAX_AVATAR_LENGTH && pictureOf(uri) ? uri : "";
}

export const identityRoutes = (server: Server) => [
  route("POST auth/confirm", async ({ sql, store, actor, body }) => {
    const { sessionUid } = actor;
    if (!sessionUid) {
      throw new ApiError(
        "forbidden",
        message("sso.needs-session", "Only a signed-in session can be confirmed with a provider."),
      );
    }
    const provider = requireProvider(sql, idOf(body.idpName));
    const { identifier } = await claimsFor(server, provider, body);
    if (holderOf(sql, provider.id, identifier) !== actor.id) {
      throw new ApiError(
        "forbidden",
        message("sso.identity-not-linked", "That identity is not linked to this account."),
      );
    }
    store.write((transaction) => markConfirmedByProvider(transaction, sessionUid));
    return {};
  }),
  route("GET users/{username}/linkedIdentities", (call) => ({
    linkedIdentities: identitiesOf(call.sql, requireSelfOrAdmin(call)),
  })),
  route("POST users/{username}/linkedIdentities", async (call) => {
    const { sql, body } = call;
    const user = requireSelf(call);
    const provider = requireProvider(sql, idOf(body.idpName));
    // Whoever links an identity can sign in with it. Asked first, so that a refusal leaves the provider's code unspent.
    await confirmCaller(call);
    const { identifier } = await claimsFor(server, provider, body);
    call.write(() => {
      linkIdentity(sql, provider.id, identifier, user.id);
      return null;
    });
    return requireIdentity(call, provider.uid);
  }),
  route("GET users/{username}/linkedIdentities/{id}", (call) => requireIdentity(call, call.params.id)),
  route("DELETE users/{username}/linkedIdentities/{id}", (call) => {
    call.write(({ sql }) => {
      const user = requireSelfOrAdmin(call);
      requireIdentity(call, call.params.id);
      if (identitiesOf(sql, user).length === 1 && !passwordHashOf(sql, user.id)) {
        throw new ApiError(
          "precondition",
          message("sso.only-sign-in", "This is the only way to sign in to this account. Set a password first."),
        );
      }
      sql.run("DELETE FROM identities WHERE user_id = ? AND provider_id = ?", [
        user.id,
        requireProvider(sql, call.params.id).id,
      ]);
      return null;
    });
    return {};
  }),
];

const identitiesOf = (sql: Sql, { id, username }: Actor): LinkedIdentity[] =>
  sql
    .all<{ uid: string; identifier: string }>(
      "SELECT uid, identifier FROM identities JOIN identity_providers p ON p.id = provider_id WHERE user_id = ? ORDER BY p.id",
      [id],
    )
    .map(({ uid, identifier }) => ({
      name: `${userName(username)}/linkedIdentities/${uid}`,
      idpName: providerName(uid),
      externUid: identifier,
    }));

function requireIdentity(call: Call<"{username}">, providerUid: string): LinkedIdentity {
  const identity = identitiesOf(call.sql, requireSelfOrAdmin(call)).find(({ name }) => idOf(name) === providerUid);
  if (!identity)
    throw new ApiError("notFound", message("sso.provider-not-linked", "This account is not linked to that provider."));
  return identity;
}
