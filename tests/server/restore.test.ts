import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { clientOf, PASSWORD } from "../api/support/client.ts";
import { startCore, tokenFor } from "../api/support/core.ts";
import { openDatabase } from "../api/support/database.ts";
import { serveCore, temporaryFolder } from "../api/support/server.ts";
import { run, spawnServer } from "./support/command.ts";

const tokenOf = (share) => share.name.split("/").at(-1);

function start(data) {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const server = serveCore({}, { data, instanceUrl: "https://notes.test" });
  const wasWarned = warn.mock.calls.some(([text]) => text.includes("cannot know"));
  warn.mockRestore();
  const as = (username, role = "USER") => clientOf(server.fetch, tokenFor(server.app, username, role));
  return { ...server, as, wasWarned, visitor: clientOf(server.fetch) };
}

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

function copyOf(folder) {
  const copy = temporaryFolder();
  cpSync(folder, copy, { recursive: true, preserveTimestamps: true });
  return copy;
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
  expect([await statusesOn(later), later.wasWarned]).toEqual([[200, 200, 200], false]);
  await clientOf(later.fetch, ann.token).remove(share.name);
  later.stop();

  const restored = start(RESTORES[way](backup, server.data));
  expect([await statusesOn(restored), restored.wasWarned]).toEqual([[401, 404, 401], true]);
});

test("each owner turns on what they trust, and that outlasts a restart", async () => {
  const { server, ann, note, statusesOn } = await serverWithAccess();
  await ann.post("users/ann/webhooks", { url: "https://hooks.test/" });
  await ann.create("waits to be delivered");
  server.as("bob");
  server.stop();
  const restored = start(copyOf(server.data));
  const [owner, admin] = [restored.as("ann"), restored.as("root", "ADMIN")];
  const due = () => restored.database.sql.all("SELECT 1 FROM deliveries WHERE due_time IS NOT NULL");
  await owner.patch(note.name, { content: "newer text" });
  expect(due()).toEqual([]);
  expect((await owner.get(`${note.name}/shares`)).memoShares).toMatchObject([{ paused: true }]);

  const { pausedAccess } = await owner.get("users/ann/pausedAccess");
  expect(pausedAccess).toMatchObject([
    { type: "LINK", label: "newer text", memo: note.name },
    { type: "TOKEN" },
    { type: "WEBHOOK", label: "https://hooks.test/" },
  ]);
  const [link, token, webhook] = pausedAccess.map(({ name }) => name);
  expect(await admin.status("POST", `${link}:resume`)).toBe(403);
  expect(await admin.status("POST", `${link.replace("ann", "root")}:resume`)).toBe(404);
  await owner.remove(token);
  for (const name of [link, webhook]) await owner.post(`${name}:resume`);
  await owner.create("delivered");
  expect([due().length, (await owner.get("users/ann/pausedAccess")).pausedAccess]).toEqual([1, []]);
  restored.stop();
  expect(await statusesOn(start(restored.data))).toEqual([401, 200, 401]);
});

test("a folder that has only moved keeps its access", async () => {
  const { server, statusesOn } = await serverWithAccess();
  server.stop();
  const moved = copyOf(server.data);
  expect(await run(["moved", "--data", moved])).toMatchObject({ status: 0 });
  expect(await statusesOn(start(moved))).toEqual([200, 200, 200]);
  expect(readdirSync(join(moved, "stamps"))).toHaveLength(2);
});

test("after satchel backup is restored, everyone signs in again, and a device that is turned on gives back the rest", async () => {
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
  const ann = await server.signIn("ann");
  const { pausedAccess } = await ann.get("users/ann/pausedAccess");
  expect(pausedAccess).toMatchObject([{ type: "DEVICE" }]);
  await ann.post(`${pausedAccess[0].name}:resume`);
  expect((await device.post("sync:run")).state).toBe("SYNCED");
  expect((await ann.get("memos")).memos).toMatchObject([{ content: "after the backup" }, { visibility: "PRIVATE" }]);
});
