import { request } from "node:http";
import { describe, expect, test } from "vitest";
import { rescue } from "../../worker/core/features/auth/rescue.ts";
import { setupNotice } from "../../worker/core/features/auth/setup-code.ts";
import { MIGRATIONS, migrate } from "../../worker/core/migrations/migrate.ts";
import { clientOf, PASSWORD } from "../api/support/client.ts";
import { DAY, startCore } from "../api/support/core.ts";
import { openDatabase } from "../api/support/database.ts";
import { temporaryFolder } from "../api/support/server.ts";
import { createWorld } from "../api/support/sync.ts";
import { spawnServer } from "./support/command.ts";

const NEW_PASSWORD = { password: "a new password", currentPassword: PASSWORD };

const PROXIED = { "X-Forwarded-For": "203.0.113.7" };
const account = (username, more) => ({ username, password: PASSWORD, ...more });
const signUp = (core, username, more) => core.withToken().status("POST", "users", account(username, more));
const setRules = (core, generalSetting) => core.patch("instance/settings/GENERAL", { generalSetting });

describe("the first account", () => {
  test("needs no code from the server's own machine, and only one of two that race is made", async () => {
    const core = startCore({ isEmpty: true });
    expect(await core.get("instance/profile")).toMatchObject({ needsSetup: true, needsSetupCode: false });
    const statuses = await Promise.all([signUp(core, "ann"), signUp(core, "kim")]);
    expect(statuses.sort()).toEqual([200, 403]);
    expect(core.sql.all("SELECT role FROM users")).toEqual([{ role: "ADMIN" }]);
  });

  test("needs the code through any proxy, and under a name that is not loopback's", async () => {
    const core = startCore({ isEmpty: true });
    const url = `${await core.origin}/api/v1/users`;
    const statusWith = (headers) =>
      new Promise((resolve) =>
        request(url, { method: "POST", headers }, (reply) => resolve(reply.resume().statusCode)).end(
          JSON.stringify(account("ann")),
        ),
      );
    for (const headers of [
      PROXIED,
      { "X-Forwarded-For": "127.0.0.1" },
      { "X-Forwarded-Proto": "https" },
      { Forwarded: "for=203.0.113.7" },
      { "X-Real-IP": "203.0.113.7" },
      { Via: "1.1 proxy" },
      { Host: "notes.test" },
      { Origin: "https://notes.test", "Sec-Fetch-Site": "same-origin" },
    ]) {
      expect(await statusWith(headers), JSON.stringify(headers)).toBe(403);
    }
    expect(await core.get("instance/profile", undefined, PROXIED)).toMatchObject({ needsSetupCode: true });
  });

  test("needs the code from another machine, which cannot guess at it for long", async () => {
    const { app } = startCore({ isEmpty: true });
    const from = (address) =>
      clientOf((path, init) => app.fetch(new Request(new URL(path, "http://localhost/api/v1/"), init), address));
    const guess = () => from("192.168.1.9").send("POST", "users", account("ann", { setupCode: "guess" }));
    expect((await guess()).json.details).toEqual([{ reason: "SETUP_CODE_REQUIRED" }]);
    for (let tries = 1; tries < 100; tries++) await guess();
    expect((await guess()).status).toBe(429);

    const setupCode = setupNotice(app.services).split(": ")[1];
    const typed = setupCode.toUpperCase().replaceAll("-", " ");
    expect((await from("192.168.1.8").post("users", account("ann", { setupCode: typed }))).role).toBe("ADMIN");
    expect(await from("192.168.1.8").status("POST", "users", account("kim", { setupCode }))).toBe(403);
    expect(setupNotice(app.services)).toBeUndefined();
  });

  test("is made with the code that the command prints", async ({ onTestFinished }) => {
    const server = await spawnServer(["--data", temporaryFolder()]);
    onTestFinished(() => server.stop());
    const [, setupCode] = /Set-up code.*: (\S+)/.exec(server.output());
    expect(await server.withToken().status("POST", "users", account("ann"), PROXIED)).toBe(403);
    expect(await server.withToken().status("POST", "users", account("ann", { setupCode }), PROXIED)).toBe(200);
  });
});

describe("sign-up", () => {
  test("is closed until an admin opens it, and no other change of the rules does", async () => {
    const core = startCore();
    await setRules(core, { customProfile: { title: "Ours" } });
    expect(await signUp(core, "kim")).toBe(403);
    await setRules(core, { disallowUserRegistration: false });
    await setRules(core, { customProfile: { title: "Everyone's" } });
    expect((await core.withToken().post("users", account("kim", { role: "ADMIN" }))).role).toBe("USER");
  });

  test("and members' passwords are refused while password sign-in is off", async () => {
    const core = startCore();
    core.user("kim");
    await setRules(core, { disallowPasswordAuth: true });
    await setRules(core, { disallowUserRegistration: false });
    const signIn = (username) => core.status("POST", "auth/signin", { passwordCredentials: account(username) });
    expect([await signUp(core, "lee"), await signIn("kim"), await signIn("owner")]).toEqual([403, 403, 200]);
  });

  test.each([
    ["no rules", ""],
    [
      "the old default among its rules",
      `INSERT INTO instance_settings VALUES ('GENERAL', '{"disallowUserRegistration":false}')`,
    ],
  ])("closes on an older server with %s, which keeps its members", async (_, rules) => {
    const old = openDatabase();
    migrate(old.sql, MIGRATIONS.slice(0, 12));
    old.sql.script(`
      INSERT INTO users (uid, username, role, create_time, update_time) VALUES ('a', 'ana', 'ADMIN', 0, 0), ('k', 'kim', 'USER', 0, 0);
      ${rules}`);
    const world = createWorld();
    world.server.restore({ bytes: old.bytes() });
    expect(await clientOf(world.server.reach).status("POST", "users", account("lee"))).toBe(403);
    expect((await world.account("ana").get("users")).users.map(({ username }) => username)).toEqual(["ana", "kim"]);
  });
});

describe("an invitation", () => {
  test("makes one member, also when two race for it, and is not spent by a refused request", async () => {
    const core = startCore();
    const { secret: invitation, ...listed } = await core.post("invitations", { description: "For Kim" });
    expect((await core.get("invitations")).invitations).toEqual([listed]);
    expect(Buffer.from(core.database.bytes()).includes(invitation)).toBe(false);
    expect(await core.withToken().post("invitations:check", { invitation })).toEqual({ expireTime: listed.expireTime });
    expect(await signUp(core, "owner", { invitation })).toBe(409);
    expect(await signUp(core, "kim", { invitation, password: "short" })).toBe(400);

    const statuses = await Promise.all(["kim", "lee"].map((name) => signUp(core, name, { invitation, role: "ADMIN" })));
    expect(statuses.sort()).toEqual([200, 403]);
    expect((await core.get("users")).users.map(({ role }) => role)).toEqual(["ADMIN", "USER"]);
    expect((await core.get("invitations")).invitations).toEqual([]);
    expect(await core.withToken().status("POST", "invitations:check", { invitation })).toBe(403);
  });

  test.each([
    ["a week has passed", (core) => core.pass(7 * DAY + 1)],
    ["it is revoked", (core, { name }) => core.remove(name)],
    ["its admin is archived", (core) => core.patch("users/ann", { state: "ARCHIVED" })],
    ["its admin changes their password", (_, __, ann) => ann.patch("users/ann", { ...NEW_PASSWORD, keepTokens: true })],
    ["its admin is given a new password", (core) => core.patch("users/ann", NEW_PASSWORD)],
    ["its admin's password is reset", (core) => rescue(core.app.services, "ann", PASSWORD)],
    ["its admin is one no more", (core) => core.patch("users/ann", { role: "USER" })],
  ])("ends when %s", async (_, end) => {
    const core = startCore();
    const ann = core.user("ann", "ADMIN");
    const made = await ann.post("invitations");
    await end(core, made, ann);
    expect(await signUp(core, "kim", { invitation: made.secret })).toBe(403);
  });

  test("is an admin's to make, see and revoke", async () => {
    const core = startCore();
    const { name } = await core.post("invitations");
    const kim = core.user("kim");
    const statuses = [kim.status("POST", "invitations"), kim.status("GET", "invitations"), kim.status("DELETE", name)];
    expect(await Promise.all(statuses)).toEqual([403, 403, 403]);
  });
});
