import type { Refreshed, SignedIn, SignInInput, SsoCredentials } from "../../../contract/auth.ts";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { formatTime } from "../../../contract/wire.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Services } from "../../kernel/services.ts";
import { writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { readInstanceSetting } from "../../model/users/instance-settings.ts";
import { findUser, presentUser, type UserRow, userById } from "../../model/users/users.ts";
import { lockVault } from "../vault/access.ts";
import { authOf } from "./auth.ts";
import { endRevokedRequests } from "./open-requests.ts";
import { isOutdated, passwordHashOf, setPassword } from "./passwords.ts";
import { assertNotPaused } from "./paused-accounts.ts";
import {
  cookieFor,
  endSession,
  endSessions,
  markConfirmedByProvider,
  rotate,
  sessionByCookie,
  startSession,
  witnessByCookie,
} from "./sessions.ts";
import { hasTotp, takeCode, wrongCode } from "./totp.ts";

/** Failures within ten minutes. The last is high, because anyone can use it up to lock a user out. */
const FAILURES = { ofBoth: 10, ofAddress: 50, ofAccount: 100 };

type SignInCall = Call<"", unknown, SignInInput>;
export type SignInWithProvider = (call: SignInCall, credentials: SsoCredentials) => Promise<UserRow>;

/** What only a server adds to signing in. */
interface ServerParts {
  withProvider: SignInWithProvider;
  issueWitness(sql: Sql): string | undefined;
  checkWitness(services: Services, witness?: string): void;
}

export const authRoutes = (server?: ServerParts) => [
  route("GET auth/me", ({ sql, actor }) => ({ user: presentUser(userById(sql, actor.id), actor) })),
  route("POST auth/signin", async (call) => {
    const { sql, store, platform, body } = call;
    const auth = authOf(call);
    const user = body.ssoCredentials
      ? await byProvider(call, body.ssoCredentials, server?.withProvider)
      : await byPassword(call);
    if (user.state !== "NORMAL") {
      throw new ApiError(
        "forbidden",
        message("account.archived", "This account is archived. An admin can restore it."),
      );
    }
    assertNotPaused(userById(sql, user.id));
    lockVault(call);
    const session = store.write((transaction) => {
      if (!platform.server) writeMeta(sql, "profile", String(user.id));
      const started = startSession(transaction, user.id, call);
      if (body.ssoCredentials) markConfirmedByProvider(transaction, started.uid);
      return started;
    });
    const { token, expireTime } = await auth.signer.accessToken(session.uid, user);
    const reply: SignedIn = {
      user: presentUser(user, user),
      accessToken: token,
      accessTokenExpiresAt: formatTime(expireTime),
    };
    return Response.json(reply, {
      headers: { "Set-Cookie": await cookieFor(call, session, server?.issueWitness(sql)) },
    });
  }),
  route("POST auth/refresh", async (call) => {
    const { sql, store } = call;
    const auth = authOf(call);
    server?.checkWitness(call, await witnessByCookie(call, call.request));
    const found = await sessionByCookie(call, call.request);
    // Two parties have this session, so one of them stole it.
    if (found?.isSpent) {
      store.write(() => endSession(sql, found.session.uid));
      endRevokedRequests(call);
    }
    if (!found || found.isSpent)
      throw new ApiError("unauthenticated", message("auth.session-ended", "The session has ended. Sign in again."));
    let { session } = found;
    try {
      if (found.isNewest) session = store.write((transaction) => rotate(transaction, session, call.address));
    } catch (error) {
      // With the disk full, people have to stay signed in to free it.
      if (!(error instanceof ApiError && error.reason === "STORAGE_FULL")) throw error;
    }
    const { token, expireTime } = await auth.signer.accessToken(session.uid, userById(sql, session.user_id));
    const reply: Refreshed = { accessToken: token, expiresAt: formatTime(expireTime) };
    return Response.json(reply, {
      headers: { "Set-Cookie": await cookieFor(call, session, server?.issueWitness(sql)) },
    });
  }),
  route("POST auth/signout", async (call) => {
    const { sql, store, actor, platform } = call;
    const byCookie = await sessionByCookie(call, call.request);
    lockVault(call);
    store.write(() => {
      for (const uid of [actor.sessionUid, byCookie?.session.uid]) if (uid) endSession(sql, uid);
      if (platform.server) return;
      endSessions(sql, actor.id);
      writeMeta(sql, "profile", "0");
    });
    return Response.json({}, { headers: { "Set-Cookie": await cookieFor(call) } });
  }),
];

async function byProvider(
  call: SignInCall,
  credentials: SsoCredentials,
  signIn?: SignInWithProvider,
): Promise<UserRow> {
  if (!signIn)
    throw new ApiError("unimplemented", message("sso.needs-server", "Signing in through a provider needs a server."));
  const forgive = authOf(call).throttle.attempt([[`sign-in ${call.address}`, FAILURES.ofAddress]]);
  const user = await signIn(call, credentials);
  forgive();
  return user;
}

async function byPassword(call: SignInCall): Promise<UserRow> {
  const { sql, store, platform, address, body } = call;
  const auth = authOf(call);
  if (!body.passwordCredentials)
    throw new ApiError("invalid", message("auth.no-credentials", "passwordCredentials or ssoCredentials is required."));
  const { username, password } = body.passwordCredentials;
  const forgive = auth.throttle.attempt([
    [`sign-in ${address} ${username.toLowerCase()}`, FAILURES.ofBoth],
    [`sign-in ${address}`, FAILURES.ofAddress],
    [`account ${username.toLowerCase()}`, FAILURES.ofAccount],
  ]);
  const found = findUser(sql, username);
  const id = found && !found.is_remote ? found.id : 0;
  const hash = passwordHashOf(sql, id);
  const isRight = !hash && !platform.server ? id > 0 : await auth.passwords.matches(password, hash);
  const upgraded = isRight && hash && isOutdated(hash) ? await auth.passwords.hash(password) : undefined;
  // The password may have been changed while it was checked.
  if (!isRight || passwordHashOf(sql, id) !== hash)
    throw new ApiError("invalid", message("auth.wrong-credentials", "The username or the password is wrong."));
  // Asked here too, so that no code is asked for and spent in vain.
  assertNotPaused(userById(sql, id));
  if (upgraded) store.write(() => setPassword(sql, id, upgraded));

  // A profile with no password is not asked for anything.
  const needsCode = !!hash && hasTotp(sql, id);
  if (needsCode && body.totpCode && !(await takeCode(platform, store, id, body.totpCode))) throw wrongCode();
  forgive();
  const user = userById(sql, id);
  // Admins are let in, so that a provider that fails cannot lock everyone out.
  if (platform.server && user.role !== "ADMIN" && readInstanceSetting(sql, "GENERAL").disallowPasswordAuth) {
    throw new ApiError("forbidden", message("auth.passwords-off", "Signing in with a password is turned off here."));
  }
  if (needsCode && !body.totpCode) {
    throw new ApiError(
      "unauthenticated",
      message("auth.needs-totp-code", "This account also needs a code from its authenticator app, as totpCode."),
      "CODE_REQUIRED",
    );
  }
  return user;
}
