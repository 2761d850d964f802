import { TOTP } from "otpauth";
import { expect, test } from "vitest";
import { SYNC_HEADER } from "../../../worker/contract/channel.ts";
import { PROTOCOL } from "../../../worker/core/transfer/sync/protocol.ts";
import { clientOf, PASSWORD } from "../support/client.ts";
import { everythingOf, SERVER_URL, syncAll } from "../support/sync.ts";
import { intercept, lost, pairWith, startWorld, textAt } from "./helpers.ts";

const CREDENTIALS = { serverUrl: SERVER_URL, username: "ana", password: PASSWORD };
const reasonOf = ({ json }) => json.details[0]?.reason;
const allContents = async (client) => (await client.contents("memos")).sort();

test("a password and a code are traded for a credential that can be revoked", async () => {
  const world = startWorld();
  const [server, device] = [world.account("ana"), world.addDevice()];
  const { secret } = await server.post("users/ana/totp:begin", { currentPassword: PASSWORD });
  const code = () => new TOTP({ secret }).generate({ timestamp: world.now });
  await server.post("users/ana/totp:confirm", { code: code(), currentPassword: PASSWORD });
  world.pass(60);
  await Promise.all([server.create("on the server"), device.create("on the device")]);

  expect(reasonOf(await device.send("POST", "sync:link", { ...CREDENTIALS, password: "wrong" }))).toBe(
    "WRONG_CREDENTIALS",
  );
  expect(reasonOf(await device.send("POST", "sync:link", { serverUrl: SERVER_URL, token: "memos_pat_x" }))).toBe(
    "WRONG_CREDENTIALS",
  );
  expect(reasonOf(await device.send("POST", "sync:link", CREDENTIALS))).toBe("CODE_REQUIRED");
  expect(await device.get("sync")).toMatchObject({ state: "UNLINKED", serverUrl: "" });
  await device.post("sync:link", {
    ...CREDENTIALS,
    serverUrl: " notes.test/#/settings ",
    totpCode: code(),
    deviceName: "Laptop",
  });
  expect(await device.sync()).toMatchObject({
    state: "SYNCED",
    username: "ana",
    pendingCount: 0,
    lastSuccessTime: "2026-03-02T09:01:00Z",
  });
  for (const client of [server, device]) expect(await allContents(client)).toEqual(["on the device", "on the server"]);
  expect(Buffer.from(device.database.bytes()).includes(CREDENTIALS.password)).toBe(false);
  expect((await server.get("users/ana/sessions")).sessions).toEqual([]);

  const { devices } = await device.get("sync/devices");
  expect(devices).toMatchObject([{ displayName: "Laptop", current: true, lastSyncTime: "2026-03-02T09:01:00Z" }]);
  await server.remove(devices[0].name);
  await device.create("afterwards");
  expect(await device.run()).toMatchObject({ state: "ATTENTION", lastErrorReason: "LINK_REVOKED", pendingCount: 1 });
  await device.link("ana");
  await device.sync();
  expect(await allContents(server)).toContain("afterwards");
});

test.each([
  ["SERVER_UNREACHABLE", SERVER_URL, lost],
  ["SERVER_UNREACHABLE", SERVER_URL, async () => new Response("Bad gateway", { status: 502 })],
  ["NOT_A_SERVER", SERVER_URL, async () => new Response("<!doctype html>")],
  ["NOT_A_SERVER", SERVER_URL, async () => Response.json({ version: "0.29.1" })],
  ["NOT_A_SERVER", SERVER_URL, async ({ url }) => (url.endsWith("/healthz") ? new Response() : lost())],
  ["UPDATE_SERVER", SERVER_URL, async () => Response.json({ satchelVersion: "0.1.0", capabilities: ["SESSIONS"] })],
  ["INSECURE_SERVER", "http://notes.test", () => expect.unreachable()],
])("a link that fails says %s (%#)", async (reason, serverUrl, answer) => {
  const world = startWorld();
  world.carry = answer;
  expect(reasonOf(await world.addDevice().send("POST", "sync:link", { ...CREDENTIALS, serverUrl }))).toBe(reason);
});

test("a version mismatch says which side to update", async () => {
  const { world, laptop } = await pairWith();
  for (const [spoken, reason, words] of [
    [String(PROTOCOL + 1), "UPDATE_SERVER", "Update the server"],
    [String(PROTOCOL - 1), "UPDATE_DEVICE", "Update the app"],
  ]) {
    intercept(world, "/sync/", (request, deliver) => {
      request.headers.set(SYNC_HEADER, spoken);
      return deliver();
    });
    expect(await laptop.run()).toMatchObject({
      state: "ATTENTION",
      lastErrorReason: reason,
      lastError: expect.stringContaining(words),
    });
  }
});

test("unlinking keeps the notes, and linking again merges what both sides did meanwhile", async () => {
  const { server, laptop, name, names, agreed } = await pairWith("one\n-\ntwo", "to be erased");
  expect(await laptop.post("sync:unlink")).toMatchObject({ state: "UNLINKED", serverUrl: SERVER_URL, username: "ana" });
  expect((await server.get("sync/devices")).devices).toHaveLength(1);
  expect(await laptop.status("POST", "sync:run")).toBe(400);
  await laptop.patch(name, { content: "ONE\n-\ntwo" });
  await server.patch(name, { content: "one\n-\nTWO" });
  await server.remove(`${names[1]}?erase=true`);
  await laptop.link("ana");
  expect(await agreed(allContents)).toEqual(["ONE\n-\nTWO"]);
});

test("another account is asked about, and then gets the notes under ids of its own", async () => {
  const { world, server, laptop, name } = await pairWith({ content: "shared", visibility: "PROTECTED" }, "private");
  await laptop.upload("a.txt", "bytes", { memo: name });
  await laptop.create(`see [that](${name})`);
  await laptop.sync();
  const [before, ben] = [await everythingOf(server), world.account("ben")];
  const refusal = await laptop.send("POST", "sync:link", { serverUrl: SERVER_URL, token: ben.token });
  expect(reasonOf(refusal)).toBe("OTHER_ACCOUNT");
  expect((await laptop.sync()).username).toBe("ana");

  await laptop.link("ben", { confirmOtherAccount: true });
  expect(await laptop.sync()).toMatchObject({ state: "SYNCED", username: "ben" });
  const { notes, files } = await everythingOf(ben);
  const own = notes.filter(({ creator }) => creator === "users/ben");
  const copy = own.find(({ content }) => content === "shared");
  expect(own.map(({ content }) => content).sort()).toEqual(["private", `see [that](${copy.name})`, "shared"]);
  expect(files[copy.attachments[0].name]).toBe("bytes");
  expect(await everythingOf(laptop)).toEqual(await everythingOf(ben));
  expect(await everythingOf(server)).toMatchObject({ revisions: before.revisions, attachments: before.attachments });
});

test("a device with several profiles is not linked, and a member is no profile", async () => {
  const world = startWorld();
  world.account("ben");
  const [family, device] = [world.addDevice(), await world.linkedDevice()];
  await family.post("users", { username: "kid" });
  await expect(family.link("ana")).rejects.toThrow(/several profiles/);
  expect((await device.get("users/ben")).role).toBe("ADMIN");
  expect((await device.get("auth/profiles")).profiles).toMatchObject([{ user: { username: "ana", role: "USER" } }]);
  expect(await device.status("POST", "auth/signin", { passwordCredentials: { username: "ben" } })).toBe(400);
});

test("what only a server can answer is passed on, and says so when it is away", async () => {
  const { world, server, laptop, phone } = await pairWith();
  const { name } = await laptop.create("written a moment ago");
  const share = await laptop.post(`${name}/shares`, {});
  expect((await server.get(`${name}/shares`)).memoShares).toEqual([share]);
  const { token } = await laptop.post("users/ana/personalAccessTokens", { currentPassword: PASSWORD });
  expect(await textAt(name)(clientOf(world.server.reach, token))).toBe("written a moment ago");
  await laptop.post("users", { username: "cy", password: PASSWORD });
  expect((await laptop.get("users")).users.map(({ username }) => username)).toEqual(["ana", "cy"]);
  await laptop.patch("users/ana", { username: "anna" });
  expect((await laptop.get("auth/me")).user.username).toBe("anna");

  laptop.isOffline = true;
  for (const path of ["users/anna/webhooks", "users/anna/personalAccessTokens", `${name}/shares`, "users"]) {
    const reply = await laptop.send("GET", path);
    expect([reply.status, reasonOf(reply), reply.json.message]).toEqual([
      503,
      "SERVER_UNREACHABLE",
      expect.stringContaining("needs the server"),
    ]);
  }
  await laptop.patch("users/anna", { displayName: "Anna" });
  expect(await laptop.run()).toMatchObject({ state: "OFFLINE", pendingCount: 1 });
  laptop.isOffline = false;
  await syncAll(laptop, phone);
  expect((await phone.get("auth/me")).user).toMatchObject({ username: "anna", displayName: "Anna" });
});

test("a link takes the address of any of the server's pages, and says when it has no accounts", async () => {
  const world = startWorld();
  const device = world.addDevice();
  const link = (serverUrl) => device.send("POST", "sync:link", { ...CREDENTIALS, serverUrl });
  expect((await link(SERVER_URL)).json.message).toMatch(/no accounts yet/);
  expect((await link("not a url")).json.message).toMatch(/must be an address/);
  await device.link("ana", { serverUrl: `${SERVER_URL}/explore`, deviceName: "Laptop" });
  await device.post("sync:unlink");
  expect(await device.link("ana")).toMatchObject({ serverUrl: SERVER_URL, deviceName: "Laptop" });
});
