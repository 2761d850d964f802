import { randomBytes } from "node:crypto";
import { expect, onTestFinished, test, vi } from "vitest";
import { startCore } from "../api/support/core.ts";
import { exportZip, filesOf } from "../api/support/transfer.ts";
import { spawnServer } from "./support/command.ts";
import { FAULTS, startFlakyBucket } from "./support/flaky-bucket.ts";

async function coreOnBucket() {
  const bucket = await startFlakyBucket();
  onTestFinished(bucket.stop);
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const core = startCore({ server: { allow: ["127.0.0.1"] } });
  await core.patch("instance/settings/STORAGE", bucket.setting);
  return { core, bucket, warn };
}

async function erase(core, ...files) {
  for (const { name } of files) await core.remove(`${name}?erase=true`);
  await core.finishChores();
}

const textOf = async (core, { name }) => (await core.fetch(`/file/${name}`)).text();

test.each(["busy", "internal", "timeout", "reset"])("an upload outlasts the fault %s", async (fault) => {
  const { core, bucket } = await coreOnBucket();
  bucket.failNext("PUT", FAULTS[fault]);
  await core.upload("a.txt");
  expect([...bucket.objects.values()].map(String)).toEqual(["a.txt"]);
  expect(bucket.requests).toEqual(["PUT", "PUT"]);
});

test("a refusal is not repeated, and a store that stays busy is given up", async () => {
  const { core, bucket } = await coreOnBucket();
  bucket.faultFor = () => FAULTS.denied;
  await expect(core.upload("a.txt")).rejects.toThrow("403, AccessDenied");
  expect(bucket.requests.splice(0)).toHaveLength(1);
  bucket.faultFor = () => FAULTS.busy;
  await expect(core.upload("a.txt")).rejects.toThrow("503, SlowDown");
  expect(bucket.requests).toHaveLength(4);
});

test("an export is whole though the store is busy and a body breaks off", async () => {
  const { core, bucket } = await coreOnBucket();
  const bytes = randomBytes(5e6);
  await core.post("attachments:upload?filename=clip.bin", bytes);
  const faults = { HEAD: [FAULTS.busy], GET: [FAULTS.busy, undefined, FAULTS.cut] };
  bucket.faultFor = ({ method }) => faults[method].shift();
  const archive = filesOf(await exportZip(core));
  expect(bytes.equals(archive["attachments/clip.bin"])).toBe(true);
  expect(faults).toEqual({ HEAD: [], GET: [] });
});

test("a removal outlasts one 503", async () => {
  const { core, bucket } = await coreOnBucket();
  bucket.failNext("DELETE", FAULTS.busy);
  await erase(core, await core.upload("a.txt"));
  expect(bucket.objects.size).toBe(0);
});

test("failed removals are logged, and done by the next start", async () => {
  const { core, bucket, warn } = await coreOnBucket();
  const files = [await core.upload("a.txt"), await core.upload("b.txt")];
  bucket.faultFor = () => FAULTS.denied;
  await erase(core, ...files);
  expect(bucket.requests).toEqual(["PUT", "PUT", "DELETE"]);
  expect(warn.mock.calls.join()).toContain("AccessDenied");
  core.stop();

  bucket.faultFor = () => undefined;
  const server = await spawnServer(["--data", core.data, "--allow-address", "127.0.0.1"]);
  onTestFinished(() => server.stop());
  await expect.poll(() => bucket.objects.size, { timeout: 30_000 }).toBe(0);
});

test("an object that cannot be removed keeps no other from going", async () => {
  const { core, bucket } = await coreOnBucket();
  const files = [await core.upload("a.txt"), await core.upload("b.txt")];
  let locked = "";
  bucket.faultFor = ({ key }) => {
    locked ||= key;
    return key === locked ? FAULTS.denied : undefined;
  };
  await erase(core, ...files);
  await core.platform.files.retryRemovals();
  expect([...bucket.objects.keys()]).toEqual([locked]);
});

test("a queued removal spares a file that was uploaded again, and waits for a backup", async () => {
  const { core, bucket } = await coreOnBucket();
  const files = [await core.upload("again.txt"), await core.upload("gone.txt")];
  bucket.failNext("DELETE", FAULTS.denied);
  await erase(core, ...files);
  const again = await core.upload("again.txt");

  const release = core.platform.files.holdRemovals();
  const retried = core.platform.files.retryRemovals();
  expect(await textOf(core, again)).toBe("again.txt");
  expect(bucket.objects.size).toBe(2);
  release();
  await retried;
  expect([...bucket.objects.values()].map(String)).toEqual(["again.txt"]);
});

test("a file that is uploaded while its old object is being removed is kept", async () => {
  const { core, bucket } = await coreOnBucket();
  bucket.failNext("DELETE", FAULTS.denied);
  await erase(core, await core.upload("a.txt"));

  // The removal is answered once the upload has reached the store, or else in its last attempt.
  const faults = [FAULTS.busy, FAULTS.busy, FAULTS.busy];
  bucket.requests.length = 0;
  bucket.faultFor = ({ method }) =>
    method === "DELETE" && !bucket.requests.includes("PUT") ? faults.shift() : undefined;
  const retried = core.platform.files.retryRemovals();
  await expect.poll(() => bucket.requests, { interval: 1, timeout: 30_000 }).toContain("DELETE");
  const again = await core.upload("a.txt");
  await retried;
  expect(await textOf(core, again)).toBe("a.txt");
});

test("only a picture or a download, asked for as such, is sent to a signed address", async () => {
  const { core } = await coreOnBucket();
  async function statusOf(filename, destination, query = "") {
    const { name } = await core.upload(filename);
    const headers = destination ? { "Sec-Fetch-Dest": destination } : {};
    return (await core.fetch(`/file/${name}${query}`, { headers })).status;
  }
  expect(await statusOf("a.png", "image")).toBe(302);
  expect(await statusOf("a.mp4", "iframe", "?download=true")).toBe(302);
  expect(await statusOf("a.png")).toBe(200);
  expect(await statusOf("a.mp4", "video")).toBe(200);
  expect(await statusOf("a.mp4", "document")).toBe(200);
  expect(await statusOf("a.pdf", "document")).toBe(200);
});
