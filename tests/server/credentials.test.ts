import { once } from "node:events";
import { request } from "node:http";
import { TOTP } from "otpauth";
import { describe, expect, test, vi } from "vitest";
import { SYNC_HEADER } from "../../worker/contract/channel.ts";
import { authOf } from "../../worker/core/features/auth/auth.ts";
import { setPassword } from "../../worker/core/features/auth/passwords.ts";
import { rescue } from "../../worker/core/features/auth/rescue.ts";
import { PROTOCOL } from "../../worker/core/transfer/sync/protocol.ts";
import { PASSWORD } from "../api/support/client.ts";
import { DAY, startCore } from "../api/support/core.ts";

const currentPassword = PASSWORD;
const NEW = "a new password";
const SYNC = { [SYNC_HEADER]: String(PROTOCOL) };
const TOKENS = "users/kim/personalAccessTokens";

const signIn = async (core, username, password = PASSWORD) =>
  core.withToken((await core.post("auth/signin", { passwordCredentials: { username, password } })).accessToken);
const enrol = async (core, client, device) =>
  core.withToken((await client.post("sync/devices", { device, displayName: device }, SYNC)).token);
const statusesOf = (...clients) => Promise.all(clients.map((client) => client.status("GET", "auth/me")));

/** Kim, with one credential of each kind. */
async function withKim(options) {
  const core = startCore(options);
  const token = core.user("kim");
  const session = await signIn(core, "kim");
  return { core, session, token, device: await enrol(core, session, "phone") };
}

describe("currentPassword", () => {
  test.each(["session", "token", "device"])("is needed by a %s to take over or delete its account", async (kind) => {
    const { core, [kind]: kim } = await withKim();
    async function guarded(method, path, body) {
      const without = await kim.send(method, path, body);
      const wrong = await kim.send(method, path, { ...body, currentPassword: "a guess" });
      expect([without, wrong].map(({ status, json }) => [status, json.details[0]?.reason])).toEqual([
        [403, "PASSWORD_REQUIRED"],
        [403, "WRONG_CREDENTIALS"],
      ]);
      const right = await kim.send(method, path, { ...body, currentPassword });
      expect(right.status, path).toBe(200);
      return right.json;
    }
    const { secret } = await guarded("POST", "users/kim/totp:begin");
    const code = new TOTP({ secret }).generate({ timestamp: core.clock.now });
    const { recoveryCodes } = await guarded("POST", "users/kim/totp:confirm", { code });
    await guarded("POST", "users/kim/totp:disable", { code: recoveryCodes[0] });
    if (kind === "session") await kim.post(TOKENS, {});
    else await guarded("POST", TOKENS, {});
    await guarded("PATCH", "users/kim?updateMask=password", { password: PASSWORD });
    await guarded("DELETE", "users/kim");
  });

  test("of an admin is needed to do these to a member", async () => {
    const { core } = await withKim();
    const admin = await signIn(core, "owner");
    expect(await admin.status("PATCH", "users/kim", { password: NEW })).toBe(403);
    expect(await admin.status("POST", "users/kim/totp:disable", {})).toBe(403);
    await admin.patch("users/kim", { state: "ARCHIVED" });
    expect(await admin.status("DELETE", "users/kim")).toBe(403);
  });

  test.each(["session", "token"])(
    "is needed by an admin's %s to make another admin, but not a member",
    async (kind) => {
      const { core } = await withKim();
      const admin = kind === "session" ? await signIn(core, "owner") : core;
      const second = { username: "second", password: NEW, role: "ADMIN" };
      expect(await admin.status("POST", "users", second)).toBe(403);
      expect(await admin.status("PATCH", "users/kim", { role: "ADMIN" })).toBe(403);
      expect((await admin.post("users", { ...second, currentPassword })).role).toBe("ADMIN");
      expect((await admin.patch("users/kim", { role: "ADMIN", currentPassword })).role).toBe("ADMIN");
      expect((await admin.post("users", { username: "third", password: NEW })).role).toBe("USER");
    },
  );

  test("cannot be guessed at speed, and the guesser does not block the owner", async () => {
    const { core, session, token } = await withKim();
    // Signing in has replaced the cheap hash with a slow one.
    setPassword(core.sql, 2, core.sql.get("SELECT hash FROM passwords WHERE user_id = 1").hash);
    const guess = (text) => token.status("POST", TOKENS, { currentPassword: text });
    const statuses = await Promise.all(Array.from({ length: 12 }, (_, index) => guess(`guess ${index}`)));
    expect(statuses.filter((status) => status === 429)).toHaveLength(2);
    expect(await guess(PASSWORD)).toBe(429);
    expect(await session.status("PATCH", "users/kim", { password: NEW, currentPassword })).toBe(200);
  });
});

describe("a device's credential", () => {
  test("can replace itself, but cannot link another device", async () => {
    const { core, device } = await withKim();
    await expect(enrol(core, device, "other")).rejects.toThrow("403");
    expect(await statusesOf(device, await enrol(core, device, "phone"))).toEqual([401, 200]);
  });

  test("that was made with a token ends with it, even after replacing itself", async () => {
    const { core, session } = await withKim();
    async function linkWithToken(device, expiresInDays) {
      const { token, personalAccessToken } = await session.post(TOKENS, { expiresInDays });
      const first = await enrol(core, core.withToken(token), device);
      return { device: await enrol(core, first, device), name: personalAccessToken.name };
    }
    const revoked = await linkWithToken("one", 0);
    const expiring = await linkWithToken("two", 1);
    await session.remove(revoked.name);
    expect(await statusesOf(revoked.device, expiring.device)).toEqual([401, 200]);
    core.pass(DAY + 1);
    expect(await statusesOf(expiring.device)).toEqual([401]);
  });
});

describe("a new password", () => {
  test("has 8 characters, and an old short one still signs in and confirms", async () => {
    const { core } = await withKim();
    const { services } = core.app;
    setPassword(core.sql, 2, await authOf(services).passwords.hash("old"));
    const kim = await signIn(core, "kim", "old");
    for (const password of ["", "1234567", "🔑".repeat(7), "é".normalize("NFD").repeat(7)]) {
      await expect(kim.patch("users/kim", { password, currentPassword: "old" })).rejects.toThrow("at least 8");
    }
    await expect(core.post("users", { username: "lee", password: "1234567" })).rejects.toThrow("at least 8");
    await expect(rescue(services, "kim", "1234567")).rejects.toThrow("at least 8");
    await kim.patch("users/kim", { password: "12345678", currentPassword: "old" });
  });

  test.each([
    ["session", false, [200, 401, 401]],
    ["session", true, [200, 200, 401]],
    ["token", false, [401, 200, 401]],
    ["device", false, [401, 401, 200]],
  ])("from a %s, with keepTokens %s, leaves %j of session, token and device", async (kind, keepTokens, statuses) => {
    const kim = await withKim();
    await kim[kind].patch("users/kim", { password: NEW, currentPassword, keepTokens });
    expect(await statusesOf(kim.session, kim.token, kim.device)).toEqual(statuses);
    expect(await statusesOf(kim.core)).toEqual([200]);
  });

  test("from an admin cannot keep the member's tokens", async () => {
    const { core } = await withKim();
    expect(await core.status("PATCH", "users/kim", { password: NEW, currentPassword, keepTokens: true })).toBe(400);
  });
});

const WAYS_OUT = {
  "a password change": async (core) =>
    (await signIn(core, "kim")).patch("users/kim", { password: NEW, currentPassword }),
  "an admin's reset": (core) => core.patch("users/kim", { password: NEW, currentPassword }),
  "the reset command": (core) => rescue(core.app.services, "kim", NEW),
  async "archiving, even if it is undone"(core) {
    await core.patch("users/kim", { state: "ARCHIVED" });
    await core.patch("users/kim", { state: "NORMAL" });
  },
  async "an admin who revokes each"(core) {
    for (const list of ["sessions", "devices", "personalAccessTokens"]) {
      const listed = (await core.get(`users/kim/${list}`))[list];
      expect(listed).toHaveLength(1);
      await core.remove(listed[0].name);
    }
  },
};

test.each(Object.keys(WAYS_OUT))("%s ends sessions, tokens and devices, with their open requests", async (way) => {
  const { core, session, token, device } = await withKim();
  const streams = await Promise.all([session, token].map((client) => client.fetch("sse")));
  const wait = { cursor: core.app.services.store.head(), source: "phone" };
  const waiting = device.fetch("sync/records:wait", { method: "POST", headers: SYNC, body: JSON.stringify(wait) });
  await vi.waitUntil(() => authOf(core.app.services).openRequests.size === 3, { timeout: 20_000 });

  await WAYS_OUT[way](core);
  expect(authOf(core.app.services).openRequests.size).toBe(0);
  expect((await waiting).status).toBe(401);
  for (const stream of streams) expect(await stream.text()).not.toContain("data:");
  expect(await statusesOf(session, token, device)).toEqual([401, 401, 401]);
});

test.each([
  [TOKENS, {}],
  ["memos", { content: "late" }],
  ["sync/records:pull", { cursor: 0, source: "phone" }],
])("a request to %s whose body is held back past a reset is refused", async (path, body) => {
  const { core, session } = await withKim();
  const headers = { ...SYNC, Authorization: `Bearer ${session.token}`, Expect: "100-continue" };
  const held = request(`${await core.origin}/api/v1/${path}`, { method: "POST", headers });
  await once(held, "continue");
  await core.patch("users/kim", { password: NEW, currentPassword });
  const [reply] = await once(held.end(JSON.stringify(body)), "response");
  expect(reply.resume().statusCode).toBe(401);
});

test("a member neither sees nor revokes another's devices", async () => {
  const { core, device } = await withKim();
  const lee = core.user("lee");
  expect([
    await lee.status("GET", "users/kim/devices"),
    await lee.status("DELETE", "users/kim/devices/phone"),
    await lee.status("DELETE", "users/lee/devices/phone"),
  ]).toEqual([403, 403, 404]);
  expect(await statusesOf(device)).toEqual([200]);
});

describe("a secret link and a webhook that an intruder made with a token", () => {
  const change = (client, more) => client.patch("users/kim", { password: NEW, currentPassword, ...more });

  async function withIntruder() {
    const { core, session, token } = await withKim({ server: { allow: ["127.0.0.1"] } });
    const share = await token.post(`${(await token.create("Private")).name}/shares`, {});
    await token.post("users/kim/webhooks", { url: "http://127.0.0.1:9/" });
    const linkStatus = () => core.withToken().status("GET", `shares/${share.name.split("/").at(-1)}/memo`);
    expect(await linkStatus()).toBe(200);
    return { core, session, linkStatus };
  }

  test.each([
    ["a new password", ({ session }) => change(session)],
    ["an admin's reset", ({ core }) => change(core)],
    ["the reset command", ({ core }) => rescue(core.app.services, "kim", NEW)],
  ])("are off after %s, until their owner turns them on", async (_, reset) => {
    const { core, session, linkStatus } = await withIntruder();
    await reset({ core, session });
    const kim = await signIn(core, "kim", NEW);
    await kim.create("Written afterwards");
    expect([await linkStatus(), core.sql.all("SELECT id FROM deliveries")]).toEqual([404, []]);
    const { pausedAccess } = await kim.get("users/kim/pausedAccess");
    expect(pausedAccess.map(({ type }) => type)).toEqual(["LINK", "WEBHOOK"]);
    await kim.post(`${pausedAccess[0].name}:resume`);
    expect(await linkStatus()).toBe(200);
  });

  test("stay on for someone who keeps their tokens", async () => {
    const { session, linkStatus } = await withIntruder();
    await change(session, { keepTokens: true });
    expect([await linkStatus(), await session.get("users/kim/pausedAccess")]).toEqual([200, { pausedAccess: [] }]);
  });
});
