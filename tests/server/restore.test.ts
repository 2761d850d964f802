import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { connect } from "../../server/sqlite/database.ts";
import { TICKS_PER_MILLISECOND } from "../../worker/core/kernel/store/store.ts";
import { clientOf, PASSWORD } from "../api/support/client.ts";
import { startCore } from "../api/support/core.ts";
import { openDatabase } from "../api/support/database.ts";
import { temporaryFolder } from "../api/support/server.ts";
import { filesOf } from "../api/support/transfer.ts";
import { run, spawnServer } from "./support/command.ts";
import { copyOf, NEW_PASSWORD, restore, start } from "./support/restore.ts";

const tokenOf = (share) => share.name.split("/").at(-1);

async function serverWithAccess() {
  const server = start();
  const ann = server.as("ann", "ADMIN");
  const note = await ann.create("diary");
  const share = await ann.post(`${note.name}/shares`, {});
  const open = await ann.create({ content: "news", visibility: "PUBLIC" });
  const statusesOn = ({ fetch, visitor }) =>
    Promise.all([
      clientOf(fetch, ann.token).status("GET", "auth/me"),
      visitor.status("GET", `shares/${tokenOf(share)}`),
      visitor.status("GET", open.name),
    ]);
  return { server, ann, note, share, statusesOn };
}

const RESTORES = {
  "a plain copy of the folder": (backup) => backup,
  "a copy that is written over the folder": (backup, data) => {
    cpSync(backup, data, { recursive: true });
    return data;
  },
  "the database alone, in a new folder": (backup) => {
    rmSync(join(backup, "stamps"), { recursive: true });
    return backup;
  },
  "the database alone, in the old folder": (backup, data) => {
    cpSync(join(backup, "satchel.db"), join(data, "satchel.db"));
    return data;
  },
};

test.each(Object.keys(RESTORES))("a revoked link does not come back with %s", async (way) => {
  const { server, ann, share, statusesOn } = await serverWithAccess();
  server.stop();
  const backup = copyOf(server.data);
  const later = start(server.data);
  expect([await statusesOn(later), later.warnings]).toEqual([[200, 200, 200], []]);
  await clientOf(later.fetch, ann.token).remove(share.name);
  later.stop();

  const restored = start(RESTORES[way](backup, server.data));
  expect([await statusesOn(restored), await restored.isPaused()]).toEqual([[401, 404, 401], true]);
  expect(restored.warnings).toEqual([expect.stringContaining("Every account is paused")]);
});

test("each owner turns on what they trust, and that outlasts a restart", async () => {
  const { server, ann, note, statusesOn } = await serverWithAccess();
  await ann.post("users/ann/webhooks", { url: "https://hooks.test/" });
  await ann.create("waits to be delivered");
  const restored = restore(server);
  const owner = await restored.returnAsAdmin("ann");
  const admin = restored.as("root", "ADMIN");
  const due = () => restored.database.sql.all("SELECT 1 FROM deliveries WHERE due_time IS NOT NULL");
  await owner.patch(note.name, { content: "newer text" });
  expect(due()).toEqual([]);
  expect((await owner.get(`${note.name}/shares`)).memoShares).toMatchObject([{ paused: true }]);

  expect((await owner.get("users/ann/personalAccessTokens")).personalAccessTokens).toMatchObject([{ paused: true }]);

  const { pausedAccess } = await owner.get("users/ann/pausedAccess");
  expect(pausedAccess).toMatchObject([
    { type: "LINK", label: "newer text", memo: note.name },
    { type: "TOKEN" },
    { type: "WEBHOOK", label: "https://hooks.test/" },
    { type: "SHARING" },
    { type: "PUBLIC_ACCESS" },
  ]);
  const [link, token, webhook, sharing, publicAccess] = pausedAccess.map(({ name }) => name);
  expect(await admin.status("POST", `${link}:resume`)).toBe(403);
  expect(await admin.status("POST", `${link.replace("ann", "root")}:resume`)).toBe(404);
  for (const name of [token, publicAccess]) await owner.remove(name);
  for (const name of [link, webhook, sharing]) await owner.post(`${name}:resume`);
  await owner.create("delivered");
  expect([due().length, (await owner.get("users/ann/pausedAccess")).pausedAccess]).toEqual([1, []]);
  restored.stop();
  expect(await statusesOn(start(restored.data))).toEqual([401, 200, 401]);
});

test("an admin is told of each rule that a restore turned off, until it is on or left off", async () => {
  const server = start();
  const setSignUp = (admin, isOpen) =>
    admin.patch("instance/settings/GENERAL", {
      generalSetting: { disallowUserRegistration: !isOpen, publicAccess: true },
    });
  await setSignUp(server.as("ann", "ADMIN"), true);
  const restored = restore(server);
  const ann = await restored.returnAsAdmin("ann");
  const types = async () => (await ann.get("users/ann/pausedAccess")).pausedAccess.map(({ type }) => type);
  expect(await types()).toEqual(["TOKEN", "PUBLIC_ACCESS", "SIGN_UP"]);
  expect((await restored.as("bob").get("users/bob/pausedAccess")).pausedAccess).toEqual([]);

  await ann.post("users/ann/pausedAccess/public-access:resume");
  expect((await restored.visitor.get("instance/profile")).publicAccess).toBe(true);
  expect(await types()).toEqual(["TOKEN", "SIGN_UP"]);
  await setSignUp(ann, true);
  await setSignUp(ann, false);
  expect(await types()).toEqual(["TOKEN"]);
});

/** A server that has run in a folder has made `tmp/`, and has changed the database since its file was made. */
function folderOfRelease({ hasTmp, hasChanged }) {
  const data = temporaryFolder();
  const file = join(data, "satchel.db");
  writeFileSync(file, filesOf(readFileSync("tests/api/releases/0.1.2/server.zip"))["satchel.db"]);
  if (hasTmp) mkdirSync(join(data, "tmp"));
  const time = Date.now() + (hasChanged ? 60_000 : -60_000);
  const { sql, close } = connect(file);
  sql.run("UPDATE changes SET clock = ? WHERE seq = (SELECT max(seq) FROM changes)", [time * TICKS_PER_MILLISECOND]);
  close();
  return data;
}

test.each([
  ["its own folder is upgraded", { hasTmp: true, hasChanged: true }, false],
  ["a backup is paused, whatever the clocks say", { hasTmp: false, hasChanged: true }, true],
  ["a copy of the whole folder is paused", { hasTmp: true, hasChanged: false }, true],
])("of release 0.1.2, %s", async (_, signs, isPaused) => {
  // A webhook is due, and must not leave the machine.
  const server = start(folderOfRelease(signs), { resolver: () => new Promise(() => {}) });
  expect(await server.isPaused()).toBe(isPaused);
});

test("satchel restored pauses a folder that shows no sign of a restore", async () => {
  const { server, statusesOn } = await serverWithAccess();
  server.stop();
  expect(await run(["restored", "--data", server.data])).toMatchObject({ status: 0 });
  const restored = start(server.data);
  expect([await statusesOn(restored), await restored.isPaused()]).toEqual([[401, 404, 401], true]);
  restored.stop();

  await run(["reset-password", "--data", server.data, "--password-stdin"], { input: NEW_PASSWORD });
  expect((await start(server.data).trySignIn("ann", NEW_PASSWORD)).status).toBe(200);
});

test("a folder that has only moved keeps its access", async () => {
  const { server, statusesOn } = await serverWithAccess();
  server.stop();
  const moved = copyOf(server.data);
  expect(await run(["moved", "--data", moved])).toMatchObject({ status: 0 });
  expect(await statusesOn(start(moved))).toEqual([200, 200, 200]);
  expect(readdirSync(join(moved, "stamps"))).toHaveLength(2);
});

test("after satchel backup is restored, the printed code lets the admin in, and a device that is turned on gives back the rest", async () => {
  const [data, backup] = [temporaryFolder(), temporaryFolder()];
  let server = await spawnServer(["--data", data]);
  onTestFinished(() => server.stop());
  const before = await server.signUp("ann");
  const device = startCore({ database: openDatabase() });
  await device.post("sync:link", { serverUrl: server.origin, username: "ann", password: PASSWORD });
  const shared = await before.create({ content: "shared once", visibility: "PROTECTED" });
  expect(await run(["backup", backup, "--data", data])).toMatchObject({ status: 0 });
  await before.patch(shared.name, { visibility: "PRIVATE" });
  await before.create("after the backup");
  await device.post("sync:run");
  await server.stop();

  server = await spawnServer(["--data", backup, "--port", new URL(server.origin).port]);
  expect(await server.withToken(before.token).status("GET", "auth/me")).toBe(401);
  expect((await device.post("sync:run")).lastErrorReason).toBe("LINK_REVOKED");
  const ann = await server.returnAsAdmin("ann");
  const { pausedAccess } = await ann.get("users/ann/pausedAccess");
  expect(pausedAccess).toMatchObject([{ type: "DEVICE" }, { type: "SHARING" }]);
  await ann.post(`${pausedAccess[0].name}:resume`);
  expect((await device.post("sync:run")).state).toBe("SYNCED");
  expect((await ann.get("memos")).memos).toMatchObject([{ content: "after the backup" }, { visibility: "PRIVATE" }]);
});
