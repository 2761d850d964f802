import { request } from "node:http";
import { describe, expect, test } from "vitest";
import { PASSWORD } from "../api/support/client.ts";
import { DAY, startCore } from "../api/support/core.ts";

const post = (core, path, body, headers) =>
  core.withToken().fetch(path, { method: "POST", body: JSON.stringify(body), headers });
const cookieOf = (response) => response.headers.get("Set-Cookie")?.split(";")[0];
const ANN = { username: "ann", password: PASSWORD };

async function signedIn(server) {
  const core = startCore({ isEmpty: true, server });
  await core.post("users", ANN);
  const response = await post(core, "auth/signin", { passwordCredentials: ANN }, { "User-Agent": "Laptop" });
  const refresh = (Cookie, more) => post(core, "auth/refresh", undefined, { Cookie, ...more });
  return {
    core,
    response,
    refresh,
    cookie: cookieOf(response),
    ann: core.withToken((await response.json()).accessToken),
  };
}

describe("the refresh cookie", () => {
  test("rotates, lasts 30 days from its last use, and can be sent by several tabs at once", async () => {
    const { core, response, refresh, cookie } = await signedIn();
    expect(response.headers.get("Set-Cookie")).toMatch(/^memos_refresh=.*; Max-Age=2592000; HttpOnly; SameSite=Lax$/);
    core.pass(29 * DAY);
    const tabs = await Promise.all([refresh(cookie), refresh(cookie), refresh(cookie)]);
    expect([tabs.map(({ status }) => status), new Set([cookie, ...tabs.map(cookieOf)]).size]).toEqual([
      [200, 200, 200],
      2,
    ]);
    core.pass(29 * DAY);
    const later = await refresh(cookieOf(tabs[0]));
    expect((await core.withToken((await later.json()).accessToken).get("auth/me")).user.username).toBe("ann");
    core.pass(31 * DAY);
    expect((await refresh(cookieOf(later))).status).toBe(401);
  });

  test("that comes back long after it was replaced ends the session", async () => {
    const { core, refresh, cookie } = await signedIn();
    const next = cookieOf(await refresh(cookie));
    expect((await refresh(next.replace(".1.", ".2."))).status).toBe(401);
    core.pass(120);
    expect([(await refresh(cookie)).status, (await refresh(next)).status]).toEqual([401, 401]);
  });

  test("is revoked from the list of sessions, or by signing out", async () => {
    const { core, refresh, cookie, ann } = await signedIn();
    const phone = await post(core, "auth/signin", { passwordCredentials: ANN }, { "User-Agent": "Phone" });
    const { sessions } = await ann.get("users/ann/sessions");
    expect(sessions.map(({ userAgent, current, address }) => [userAgent, current, address]).sort()).toEqual([
      ["Laptop", true, "127.0.0.1"],
      ["Phone", false, "127.0.0.1"],
    ]);
    await ann.remove(sessions.find(({ current }) => !current).name);
    expect([
      (await refresh(cookieOf(phone))).status,
      await core.withToken((await phone.json()).accessToken).status("GET", "memos"),
    ]).toEqual([401, 401]);
    expect(cookieOf(await post(core, "auth/signout", undefined, { Cookie: cookie }))).toBe("memos_refresh=");
    expect(await ann.status("GET", "auth/me")).toBe(401);
  });

  test("opens files, but no other route, and nothing for another site", async () => {
    const { core, refresh, cookie: Cookie, ann } = await signedIn();
    const file = `/file/${(await ann.upload("a.txt")).name}`;
    const status = async (path, more) => (await core.fetch(path, { headers: { Cookie, ...more } })).status;
    expect([await status(file), await status("memos"), (await post(core, "memos", {}, { Cookie })).status]).toEqual([
      200, 401, 401,
    ]);
    for (const foreign of [{ Origin: "https://evil.test" }, { Origin: "null" }, { "Sec-Fetch-Site": "same-site" }]) {
      expect([await status(file, foreign), (await refresh(Cookie, foreign)).status]).toEqual([401, 401]);
      expect(cookieOf(await post(core, "auth/signin", { passwordCredentials: ANN }, foreign))).toBeUndefined();
      expect(
        (await post(core, "users", { username: "evil", password: "x" }, { ...foreign, Authorization: "Bearer x" }))
          .status,
      ).toBe(403);
    }
  });
});

test("another site may call the API with a token", async () => {
  const { core, ann } = await signedIn();
  const Origin = "https://clipper.test";
  const preflight = await core.fetch("memos", {
    method: "OPTIONS",
    headers: { Origin, "Access-Control-Request-Headers": "authorization" },
  });
  const { status, headers } = await ann.fetch("memos", { method: "POST", body: "{}", headers: { Origin } });
  expect([preflight.headers.get("Access-Control-Allow-Headers"), status]).toEqual(["authorization", 200]);
  expect([headers.get("Access-Control-Allow-Origin"), headers.get("Access-Control-Allow-Credentials")]).toEqual([
    Origin,
    null,
  ]);
});

test.each([
  [true, "203.0.113.7", true],
  [false, "127.0.0.1", false],
])("with trustProxy %s, the address is %s", async (trustProxy, address, isSecure) => {
  const { core, ann } = await signedIn({ trustProxy });
  const headers = { "X-Forwarded-For": "10.9.9.9, 203.0.113.7", "X-Forwarded-Proto": "https" };
  const response = await post(core, "auth/signin", { passwordCredentials: ANN }, headers);
  expect(response.headers.get("Set-Cookie").endsWith("; Secure")).toBe(isSecure);
  expect((await ann.get("users/ann/sessions")).sessions.find(({ current }) => !current).address).toBe(address);
});

test("a body past its limit is refused before it ends, even if it does not say its length", async () => {
  const core = startCore();
  const url = `${await core.origin}/api/v1/auth/signin`;
  const status = await new Promise((resolve, reject) => {
    const endless = request(url, { method: "POST" }, ({ statusCode }) => resolve(endless.destroy() && statusCode));
    endless.on("error", reject).write(Buffer.alloc(1_100_000, " "));
  });
  expect(status).toBe(400);
});

test("the page has a strict policy, and the OpenAPI document has every route", async () => {
  const core = startCore();
  const policy = (await core.fetch("/")).headers.get("Content-Security-Policy");
  expect(policy).toMatch(/script-src 'self'( 'sha256-\S+')*;.*frame-ancestors 'none'/);
  const { paths } = await core.withToken().get("openapi.json");
  const operations = Object.values(paths).flatMap(Object.values);
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(core.app.routes.length);
  expect(paths["/api/v1/jobs/{id}"].get.description).toMatch(/^Returns the state .* \(see docs.*Signed-in users/s);
  expect(paths["/api/v1/memos"].post.requestBody.content["application/json"].schema.properties.content).toEqual({
    type: "string",
  });
});
