import { TOTP } from "otpauth";
import { expect, test } from "vitest";
import { pauseAccess } from "../../worker/core/features/restore/pause.ts";
import { PROTOCOL } from "../../worker/core/transfer/sync/protocol.ts";
import { PASSWORD } from "../api/support/client.ts";
import { startCore } from "../api/support/core.ts";
import { openDatabase } from "../api/support/database.ts";
import { copyOf, NEW_PASSWORD, restore, start } from "./support/restore.ts";

const proof = { currentPassword: NEW_PASSWORD };

function team() {
  const server = start();
  return { server, ann: server.as("ann", "ADMIN"), bob: server.as("bob"), eve: server.as("eve", "ADMIN") };
}

test("no password of a backup signs in, and the code lets one admin back in", async () => {
  const { server } = team();
  const restored = restore(server);
  for (const username of ["ann", "bob", "eve"]) {
    expect(await restored.trySignIn(username, PASSWORD)).toMatchObject({
      status: 403,
      json: { message: expect.stringContaining("paused") },
    });
  }
  const withCode = (username, restoreCode, password = NEW_PASSWORD) =>
    restored.visitor.status("POST", "auth/return", { username, restoreCode, password });
  const code = restored.restoreCode();
  expect([await withCode("ann"), await withCode("ann", "abcd-efgh-jkmn")]).toEqual([403, 403]);
  expect([await withCode("bob", code), await withCode("ann", code, "short")]).toEqual([400, 400]);
  expect([await withCode("ann", code.toUpperCase()), await withCode("eve", code)]).toEqual([200, 403]);
  expect((await restored.trySignIn("ann", PASSWORD)).status).toBe(400);

  restored.stop();
  const again = start(restored.data);
  const ann = await again.signIn("ann", NEW_PASSWORD);
  expect((await ann.get("users")).users.map(({ paused }) => paused)).toEqual([undefined, true, true]);
  expect((await ann.get("users/ann/pausedAccess")).pausedAccess).toContainEqual(
    expect.objectContaining({ type: "MEMBERS" }),
  );
  expect((await again.trySignIn("eve", PASSWORD)).status).toBe(403);
});

test("a link works once, and leaves nothing of the backup's sign-in", async () => {
  const { server, bob } = team();
  const { secret } = await bob.post("users/bob/totp:begin", { currentPassword: PASSWORD });
  const { recoveryCodes } = await bob.post("users/bob/totp:confirm", {
    code: new TOTP({ secret }).generate(),
    currentPassword: PASSWORD,
  });
  const restored = restore(server);
  const { visitor } = restored;
  expect((await restored.trySignIn("bob", PASSWORD, recoveryCodes[0])).status).toBe(403);

  const ann = await restored.returnAsAdmin("ann");
  expect(await ann.status("POST", "users/bob:invite", {})).toBe(403);
  const replaced = (await ann.post("users/bob:invite", proof)).secret;
  const invitation = (await ann.post("users/bob:invite", proof)).secret;
  const forNewcomer = (await ann.post("invitations", {})).secret;
  const comeBack = (secret) => visitor.status("POST", "auth/return", { invitation: secret, password: "bob's new one" });
  expect((await visitor.post("invitations:check", { invitation })).username).toBe("bob");
  expect(await visitor.status("POST", "users", { username: "new", password: PASSWORD, invitation })).toBe(403);
  expect([await comeBack(replaced), await comeBack(forNewcomer)]).toEqual([403, 400]);
  expect((await Promise.all([comeBack(invitation), comeBack(invitation)])).sort()).toEqual([200, 403]);

  expect((await restored.trySignIn("bob", PASSWORD, recoveryCodes[0])).status).toBe(400);
  expect((await restored.trySignIn("bob", "bob's new one")).status).toBe(200);
  expect(await ann.status("POST", "users/bob:invite", proof)).toBe(400);
});

test("an admin lets in those whom they name with the backup's sign-in, but not their tokens", async () => {
  const { server, bob } = team();
  const restored = restore(server);
  const ann = await restored.returnAsAdmin("ann");
  const invitation = (await ann.post("users/bob:invite", proof)).secret;
  expect(await ann.status("POST", "users:resume", { usernames: ["bob"] })).toBe(403);
  await ann.post("users:resume", { usernames: ["bob"], ...proof });
  expect((await restored.trySignIn("bob", PASSWORD)).status).toBe(200);
  expect((await restored.trySignIn("eve", PASSWORD)).status).toBe(403);
  expect((await restored.fetch("auth/me", { headers: { Authorization: `Bearer ${bob.token}` } })).status).toBe(401);
  expect(await restored.visitor.status("POST", "invitations:check", { invitation })).toBe(403);
});

test("what a backup shares is hidden until its author shows it again", async () => {
  const { server, ann, bob } = team();
  const topic = await ann.create({ content: "agenda", visibility: "PROTECTED" });
  const note = await bob.create({ content: "made private later", visibility: "PROTECTED" });
  await bob.post(`${topic.name}/comments`, { content: "deleted later" });
  const restored = restore(server);
  const admin = await restored.returnAsAdmin("ann");
  await admin.post("users:resume", { usernames: ["bob"], ...proof });
  const author = await restored.signIn("bob", PASSWORD);
  const seen = async () => [
    await admin.status("GET", note.name),
    (await admin.get(`${topic.name}/comments`)).memos.length,
  ];
  expect([await seen(), await author.status("GET", note.name)]).toEqual([[404, 0], 200]);
  const explored = async (reader) => (await reader.get("memos?scope=SHARED")).memos.map(({ content }) => content);
  expect([await explored(admin), await explored(author)]).toEqual([["agenda"], ["made private later"]]);
  expect(await admin.status("POST", "users/bob/pausedAccess/sharing:resume")).toBe(403);
  await author.post("users/bob/pausedAccess/sharing:resume");
  expect(await seen()).toEqual([200, 1]);
});

test("another member's device gives up what is hidden, and gets it back", async () => {
  const { server, bob } = team();
  const { name } = await bob.create({ content: "shared", visibility: "PROTECTED" });
  const device = startCore({ database: openDatabase() });
  const serverUrl = await server.origin;
  async function statusAfterLinking(password) {
    await device.post("sync:link", { serverUrl, username: "ann", password });
    await device.post("sync:run");
    return device.status("GET", name);
  }
  expect(await statusAfterLinking(PASSWORD)).toBe(200);
  pauseAccess(server.app.services);
  await server.returnAsAdmin("ann");
  expect(await statusAfterLinking(NEW_PASSWORD)).toBe(404);

  await device.post("users:resume", { usernames: ["bob"], ...proof });
  await (await server.signIn("bob", PASSWORD)).post("users/bob/pausedAccess/sharing:resume");
  await device.post("sync:run");
  expect(await device.status("GET", name)).toBe(200);
});

/** A snapshot keeps what the stamps go by, as a folder that has moved does. */
const rollBackTo = (snapshot) => start(snapshot, { provenance: "moved" });

/** Each start listens on another port, so these give the address that a browser would keep. */
const post = (server, path, port, init) =>
  server.app.fetch(new Request(`http://localhost:${port}/api/v1/${path}`, { method: "POST", ...init }));

async function cookieOf(server, username, password = PASSWORD, port = 5230) {
  const body = JSON.stringify({ passwordCredentials: { username, password } });
  return (await post(server, "auth/signin", port, { body })).headers.get("Set-Cookie").split(";")[0];
}

const refresh = async (server, Cookie) => (await post(server, "auth/refresh", 5230, { headers: { Cookie } })).status;

test("a browser's session shows that the disk was rolled back, once", async () => {
  const { server, ann } = team();
  const early = await cookieOf(server, "ann");
  const snapshot = copyOf(server.data);
  await ann.remove((await ann.get("users/eve/personalAccessTokens")).personalAccessTokens[0].name);
  const late = await cookieOf(server, "bob");
  server.stop();
  const restarted = start(server.data);
  expect([await refresh(restarted, late), await restarted.isPaused()]).toEqual([200, false]);

  const rolledBack = rollBackTo(snapshot);
  expect([await refresh(rolledBack, early), await rolledBack.isPaused()]).toEqual([200, false]);
  expect([await refresh(rolledBack, late), await rolledBack.isPaused()]).toEqual([401, true]);
  expect(rolledBack.warnings.join()).toContain(rolledBack.restoreCode());
  await rolledBack.returnAsAdmin("ann");
  expect([await refresh(rolledBack, late), await rolledBack.isPaused()]).toEqual([401, false]);
});

test("signing in to a copy on another port of the host does not pause the server", async () => {
  const { server } = team();
  await cookieOf(server, "ann");
  const trial = start(copyOf(server.data));
  await trial.returnAsAdmin("ann");
  // A browser shares a host's cookies among its ports.
  const cookie = await cookieOf(trial, "ann", NEW_PASSWORD, 5231);
  expect([await refresh(server, cookie), await server.isPaused()]).toEqual([401, false]);
});

test("a device shows that the disk was rolled back, and then gives back what it lacks", async () => {
  let { server } = team();
  const network = { isSecure: false, fetch: (url, init) => server.fetch(new URL(url).pathname, init) };
  const device = startCore({ database: openDatabase(), network });
  await device.post("sync:link", { serverUrl: await server.origin, username: "ann", password: PASSWORD });
  const snapshot = copyOf(server.data);
  const { name } = await device.create("after the snapshot");
  await device.post("sync:run");
  server.stop();

  server = rollBackTo(snapshot);
  expect([(await device.post("sync:run")).lastErrorReason, await server.isPaused()]).toEqual(["LINK_REVOKED", true]);
  const ann = await server.returnAsAdmin("ann");
  await ann.post(`${(await ann.get("users/ann/pausedAccess")).pausedAccess[0].name}:resume`);
  expect((await device.post("sync:run")).state).toBe("SYNCED");
  expect((await ann.get(name)).content).toBe("after the snapshot");
});

test("a member cannot pause a server with a position or a witness that is made up", async () => {
  const { server } = team();
  const bob = await server.signIn("bob", PASSWORD);
  const pull = (seen) =>
    bob.send("POST", "sync/records:pull", { source: "a", cursor: 0, seen }, { "Satchel-Sync": String(PROTOCOL) });
  const { mark } = (await pull()).json;
  const [run, seq, revocations, time, signature] = mark.witness.split("-");
  const madeUp = [
    undefined,
    "",
    "----",
    [run, seq, revocations, time].join("-"),
    ["other", seq, revocations, time, signature].join("-"),
    [run, 9999, revocations, time, signature].join("-"),
    [run, seq, 9999, time, signature].join("-"),
  ];
  for (const witness of [...madeUp, mark.witness]) {
    expect((await pull({ run: "other", seq: 9999, witness })).json.isRewound).toBe(true);
    expect(await refresh(server, `memos_refresh=a.1.${witness}.a`)).toBe(401);
  }
  expect(await server.isPaused()).toBe(false);
});

test("a device that was linked to a copy at another address does not pause the server", async () => {
  const { server } = team();
  const device = startCore({ database: openDatabase(), network: { isSecure: false, fetch } });
  async function syncWith({ origin }, password) {
    await device.post("sync:link", { serverUrl: await origin, username: "ann", password });
    return (await device.post("sync:run")).state;
  }
  await syncWith(server, PASSWORD);
  const trial = start(copyOf(server.data));
  await trial.returnAsAdmin("ann");
  await syncWith(trial, NEW_PASSWORD);
  expect([await syncWith(server, PASSWORD), await server.isPaused()]).toEqual(["SYNCED", false]);
});
