import { createHash } from "node:crypto";
import { OAuth2Server } from "oauth2-mock-server";
import { afterAll, expect, test } from "vitest";
import { pauseAccess } from "../../worker/core/features/restore/pause.ts";
import { PASSWORD } from "../api/support/client.ts";
import { startCore } from "../api/support/core.ts";
import { listen } from "./support/listen.ts";

const provider = new OAuth2Server();
await provider.issuer.keys.generate("ES256");
await provider.start(0, "127.0.0.1");
provider.issuer.url = `http://127.0.0.1:${provider.address().port}`;
afterAll(() => provider.stop());

const VERIFIER = "v".repeat(43);

const currentPassword = PASSWORD;
const setSignUp = (core, isOpen) =>
  core.patch("instance/settings/GENERAL", { generalSetting: { disallowUserRegistration: !isOpen } });

async function withProvider(identifierFilter = "") {
  const core = startCore({ server: { allow: ["127.0.0.1"] } });
  await setSignUp(core, true);
  const endpoints = await core.post("identity-providers:discover", { issuer: provider.issuer.url });
  const fieldMapping = { identifier: "email", displayName: "profile.name", email: "email" };
  const oauth2Config = { ...endpoints, clientId: "satchel", clientSecret: "hush", scopes: ["openid"], fieldMapping };
  const { name } = await core.post("identity-providers", {
    title: "Work",
    type: "OAUTH2",
    identifierFilter,
    config: { oauth2Config },
  });

  /** Goes to the provider as a browser would, and comes back with a code. */
  async function credentials(info, codeVerifier = VERIFIER) {
    const redirectUri = "http://satchel.test/auth/callback";
    const challenge = {
      code_challenge: createHash("sha256").update(VERIFIER).digest("base64url"),
      code_challenge_method: "S256",
    };
    const query = new URLSearchParams({
      response_type: "code",
      client_id: "satchel",
      redirect_uri: redirectUri,
      ...challenge,
    });
    const back = (await fetch(`${endpoints.authUrl}?${query}`, { redirect: "manual" })).headers.get("Location");
    provider.service
      .removeAllListeners("beforeUserinfo")
      .once("beforeUserinfo", (reply) => Object.assign(reply, { body: info }));
    return { idpName: name, code: new URL(back).searchParams.get("code"), redirectUri, codeVerifier };
  }
  const signIn = async (...given) =>
    core.withToken().send("POST", "auth/signin", { ssoCredentials: await credentials(...given) });
  return { core, name, credentials, signIn };
}

test("a provider's user gets an account by the field mapping, and the same one next time", async () => {
  const { core, name, signIn } = await withProvider();
  const info = { email: "Kim.Lee@work.test", profile: { name: "Kim Lee" } };
  const { user } = (await signIn(info)).json;
  expect(user).toMatchObject({ username: "kim-lee", displayName: "Kim Lee", email: info.email, role: "USER" });
  await core.patch(name, { currentPassword, title: "Office", config: (await core.get(name)).config });
  expect((await signIn(info)).json.user.creatorId).toBe(user.creatorId);
  expect(JSON.stringify(await core.withToken().get("identity-providers"))).not.toContain("hush");
  expect(
    await core
      .withToken()
      .status("POST", "auth/signin", { passwordCredentials: { username: "kim-lee", password: "" } }),
  ).toBe(400);
  expect(
    await core
      .user("kim-lee")
      .status("DELETE", (await core.get("users/kim-lee/linkedIdentities")).linkedIdentities[0].name),
  ).toBe(400);
});

test("a wrong verifier, a filtered or unverified identifier, and a missing one are refused", async () => {
  const { core, signIn } = await withProvider("@work\\.test$");
  expect(await signIn({ email: "kim@work.test" }, "w".repeat(43))).toMatchObject({
    status: 400,
    json: { message: expect.stringContaining("refused") },
  });
  const statuses = [];
  for (const info of [{ email: "kim@home.test" }, { email: "kim@work.test", email_verified: false }, { sub: "1" }])
    statuses.push((await signIn(info)).status);
  expect([statuses, (await core.get("users")).users.length]).toEqual([[403, 403, 400], 1]);
});

test("a matching name takes over no account; linking it does, even with sign-up off", async () => {
  const { core, credentials, signIn } = await withProvider();
  expect((await signIn({ email: "owner@work.test" })).json.user).toMatchObject({ username: "owner-2", role: "USER" });
  await setSignUp(core, false);
  const info = { email: "boss@work.test" };
  expect((await signIn(info)).status).toBe(403);
  const link = (body) => core.send("POST", "users/owner/linkedIdentities", body);
  expect((await link({ ...(await credentials({ email: "owner@work.test" })), currentPassword })).status).toBe(409);
  const returned = await credentials(info);
  expect((await link(returned)).json.details).toEqual([{ reason: "PASSWORD_REQUIRED" }]);
  expect((await link({ ...returned, currentPassword })).json.externUid).toBe(info.email);
  expect((await signIn(info)).json.user.username).toBe("owner");
});

test("a provider makes no account while sign-up is closed, but one for an invitation", async () => {
  const { core, credentials, signIn } = await withProvider();
  await setSignUp(core, false);
  const { secret: invitation } = await core.post("invitations");
  const join = async (email) =>
    core.withToken().status("POST", "auth/signin", { ssoCredentials: await credentials({ email }), invitation });
  expect((await signIn({ email: "kim@work.test" })).status).toBe(403);
  expect([await join("kim@work.test"), await join("lee@work.test")]).toEqual([200, 403]);
  expect((await signIn({ email: "kim@work.test" })).status).toBe(200);
});

test("a provider never makes a server's first account", async () => {
  const { core, signIn } = await withProvider();
  core.sql.run("DELETE FROM users");
  expect((await signIn({ email: "kim@work.test" })).status).toBe(403);
  expect((await core.withToken().get("instance/profile")).needsSetup).toBe(true);
});

test("a sign-in with the provider stands in for the password, for five minutes and in its own session", async () => {
  const { core, credentials, signIn } = await withProvider();
  const info = { email: "kim@work.test" };
  const kim = core.withToken((await signIn(info)).json.accessToken);
  const begin = (client) => client.status("POST", "users/kim/totp:begin");
  expect([await begin(kim), await begin(core.user("kim"))]).toEqual([200, 403]);
  expect((await kim.get("users/kim/credentials")).confirmedByProvider).toBe(true);
  core.pass(301);
  expect(await kim.status("PATCH", "users/kim", { password: PASSWORD, currentPassword: "anything" })).toBe(403);

  expect(await kim.status("POST", "auth/confirm", await credentials({ email: "lee@work.test" }))).toBe(403);
  expect(await core.user("kim").status("POST", "auth/confirm", await credentials(info))).toBe(403);
  expect(await begin(kim)).toBe(403);
  await kim.post("auth/confirm", await credentials(info));
  expect(await kim.status("PATCH", "users/kim", { password: PASSWORD })).toBe(200);
});

test("an admin's token or session alone cannot point a provider elsewhere", async () => {
  const { core, name } = await withProvider();
  const { config } = await core.get(name);
  const elsewhere = { oauth2Config: { ...config.oauth2Config, userInfoUrl: "http://127.0.0.1:9/" } };
  const { accessToken } = await core.post("auth/signin", {
    passwordCredentials: { username: "owner", password: PASSWORD },
  });
  for (const admin of [core, core.withToken(accessToken)]) {
    expect(await admin.status("PATCH", name, { config: elsewhere })).toBe(403);
  }
  expect((await core.get(name)).config).toEqual(config);
});

test("an issuer that will not do is refused in a sentence that says what one is", async () => {
  const core = startCore({ server: { allow: ["127.0.0.1"] } });
  const site = await listen(({ url }, response) => response.end(url.startsWith("/json") ? "{}" : "<p>Welcome"));
  for (const [issuer, sentence] of [
    ["work.test", /^An issuer is a web address/],
    ["ftp://work.test", /^An issuer is a web address/],
    [site.url, /^No OpenID Connect provider was found there.*openid-configuration$/],
    [`${site.url}/json`, /^No OpenID Connect provider was found there/],
  ]) {
    const { status, json } = await core.send("POST", "identity-providers:discover", { issuer });
    expect([status, json.message]).toEqual([400, expect.stringMatching(sentence)]);
  }
});

test("after a restore a provider opens no account, until a link ties it to one identity anew", async () => {
  const { core, credentials, signIn } = await withProvider();
  const old = { email: "kim@work.test" };
  const present = { email: "kim@new.test" };
  const { user } = (await signIn(old)).json;
  core.platform.warn = () => {};
  pauseAccess(core.app.services);
  expect((await signIn(old)).status).toBe(403);

  const { secret } = await core.user("root", "ADMIN").post(`${user.name}:invite`, { currentPassword });
  const byLink = async (info) =>
    core.withToken().send("POST", "auth/signin", { ssoCredentials: await credentials(info), invitation: secret });
  expect((await byLink(present)).json.user.name).toBe(user.name);
  expect([(await signIn(present)).status, (await signIn(old)).status, (await byLink(old)).status]).toEqual([
    200, 403, 403,
  ]);
});
