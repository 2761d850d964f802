import { spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs, { appendFileSync, rmSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { expect, onTestFinished, test, vi } from "vitest";
import { startCore } from "../api/support/core.ts";
import { openDatabase } from "../api/support/database.ts";
import { temporaryFolder } from "../api/support/server.ts";
import { zipOf } from "../api/support/transfer.ts";
import { spawnServer } from "./support/command.ts";
import { watchErrorLog } from "./support/error-log.ts";

const MEBIBYTE = 1024 * 1024;

/** A disk of 100 GiB, whose free mebibytes the test sets. */
function pretendDisk(free) {
  const disk = { free };
  const statfsSync = vi.spyOn(fs, "statfsSync");
  statfsSync.mockImplementation(() => ({ bsize: MEBIBYTE, blocks: 102_400, bavail: disk.free }));
  syncBuiltinESMExports();
  onTestFinished(() => {
    statfsSync.mockRestore();
    syncBuiltinESMExports();
  });
  return disk;
}

test("uploads and imports stop long before notes do", async () => {
  const core = startCore();
  const disk = pretendDisk(600);
  await core.upload("fits.txt");
  disk.free = 500;
  const statuses = [
    await core.status("POST", "attachments", { filename: "a.txt", content: btoa("scan") }),
    await core.status("POST", "attachments:upload?filename=a.txt", "scan"),
    await core.status("POST", "imports?filename=a.zip", zipOf({ "a.md": "![](b.png)", "b.png": "scan" })),
  ];
  expect(statuses).toEqual([429, 429, 429]);
  expect([await core.status("POST", "memos", { content: "saved" }), core.platform.files.stored.size]).toEqual([200, 1]);
});

test("a device's notes still sync while its file is refused, and the file follows", async () => {
  const core = startCore();
  const device = startCore({ database: openDatabase() });
  await device.post("sync:link", { serverUrl: await core.origin, token: core.token });
  const disk = pretendDisk(500);
  const file = await device.upload("scan.txt", "the scan");
  await device.create({ content: "with a file", attachments: [file] });
  await device.create("without one");
  await device.post("sync:run");
  expect(await core.contents("memos")).toEqual(expect.arrayContaining(["with a file", "without one"]));
  expect(core.platform.files.stored.size).toBe(0);

  disk.free = 600;
  await device.post("sync:run");
  expect(await (await core.fetch(`/file/${file.name}`)).text()).toBe("the scan");
});

test("a device's deletions reach a full server past an edit that has to wait, and the device still reads", async () => {
  const core = startCore();
  watchErrorLog();
  const device = startCore({ database: openDatabase() });
  await device.post("sync:link", { serverUrl: await core.origin, token: core.token });
  const edited = await device.create("edited");
  const file = await device.upload("scan.txt", "the scan");
  const folder = await device.post("memos?fileUnder=root", { content: "long ".repeat(2000) });
  await device.post(`memos?fileUnder=${folder.name}`, { content: "child" });
  const erased = await device.create("erased");
  await device.post("sync:run");
  await core.create("from the web");
  const disk = pretendDisk(20);

  await device.patch(edited.name, { content: "edited again" });
  await device.post("sync:run");
  await device.remove(folder.name);
  await device.remove(file.name);
  await device.remove(`${erased.name}?erase=true`);
  expect(await device.post("sync:run")).toMatchObject({ lastErrorReason: "STORAGE_FULL", pendingCount: 1 });
  expect((await core.contents("memos")).sort()).toEqual(["edited", "from the web"]);
  expect(await core.contents("memos?state=DELETED")).toHaveLength(2);
  expect(await core.status("GET", file.name)).toBe(404);

  await core.remove("trash");
  await device.post("sync:run");
  expect(await device.contents("memos?state=DELETED")).toEqual([]);

  disk.free = 600;
  expect(await device.post("sync:run")).toMatchObject({ state: "SYNCED", pendingCount: 0 });
  expect((await core.get(edited.name)).content).toBe("edited again");
});

test("the room that erased notes leave in the database lets saving go on", async () => {
  const core = startCore();
  const logged = watchErrorLog();
  core.sql.run("INSERT INTO meta VALUES ('long', hex(zeroblob(2000000)))");
  pretendDisk(63);
  expect(await core.status("POST", "memos", { content: "refused" })).toBe(429);
  core.sql.run("DELETE FROM meta WHERE key = 'long'");
  expect(await core.status("POST", "memos", { content: "saved" })).toBe(200);
  expect(logged()).toEqual([expect.stringContaining("is full")]);
});

const canMount = spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", "/tmp"]).status === 0;

/** A real file system of 100 MB, which only the programs that `launcher` starts can see. */
async function smallDisk() {
  const folder = temporaryFolder();
  const script = 'mount -t tmpfs -o size=100m none "$0" && echo && read -r _';
  const holder = spawn("unshare", ["-rm", "sh", "-c", script, folder]);
  onTestFinished(() => void holder.stdin.end());
  await once(holder.stdout, "data");
  const filler = `/proc/${holder.pid}/root${folder}/filler`;
  return {
    folder,
    launcher: ["nsenter", "-t", String(holder.pid), "-U", "-m", "--preserve-credentials", `--wd=${process.cwd()}`],
    fill: () => expect(() => appendFileSync(filler, Buffer.alloc(100 * MEBIBYTE))).toThrow("ENOSPC"),
    free: () => rmSync(filler),
  };
}

test.runIf(canMount)("with no byte free, a server starts and lets people sign in, read and delete", async () => {
  const disk = await smallDisk();
  const start = () => spawnServer(["--data", `${disk.folder}/data`], {}, disk.launcher);
  let server = await start();
  onTestFinished(() => server.stop("SIGKILL"));
  let ann = await server.signUp("ann");
  await ann.create("kept");
  const notes = [];
  for (let count = 0; count < 3; count++) {
    notes.push(await ann.create({ content: "spare", attachments: [await ann.upload("a.bin", randomBytes(9000))] }));
  }

  for (const signal of [undefined, "SIGKILL", "SIGTERM"]) {
    if (signal) await server.stop(signal);
    disk.fill();
    if (signal) server = await start();
    ann = await server.signIn("ann");
    await ann.remove(notes.pop().name);
    await ann.remove("trash");
    expect(await ann.contents("memos")).toEqual([...notes.map(() => "spare"), "kept"]);
    expect(await ann.status("POST", "memos", { content: "refused" })).toBe(429);
  }

  disk.free();
  await ann.create("saved");
  expect(await ann.post("storage:check")).toMatchObject({ ok: true });
});
