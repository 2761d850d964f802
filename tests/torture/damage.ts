import { existsSync, rmSync, writeFileSync } from "node:fs";
import { filePath } from "../../server/files/disk.ts";
import { flipped, hashOf } from "../api/support/damage.ts";
import { expect } from "../e2e/support/fixtures.ts";
import { damageOnDevice, readOnDevice } from "../e2e/support/stored-files.ts";
import { FAULTS as BUCKET_FAULTS } from "../server/support/flaky-bucket.ts";
import { fileOf } from "./ledger.ts";

const PATIENT = { timeout: 90_000 };
const FAILED_CALLS = 6;

/** A file that both sides have. None is given twice, so one good copy is always left. */
async function takeFile(rig) {
  async function find() {
    const { attachments } = await rig.client.get("attachments?pageSize=200");
    // The newest may still be on their way.
    for (const { name, filename } of attachments.toReversed()) {
      const content = fileOf(filename.split(".")[0]);
      const hash = hashOf(content);
      if (rig.damaged.has(hash) || (await readOnDevice(rig.tabs[0], hash)) !== content) continue;
      return { name, content, hash };
    }
    return undefined;
  }
  const found = {};
  await expect.poll(async () => Object.assign(found, await find()).hash, PATIENT).toBeDefined();
  rig.damaged.add(found.hash);
  return found;
}

/** It runs in a page too. */
async function readIfServed(path, client = globalThis) {
  const response = await client.fetch(path);
  return response.ok ? response.text() : undefined;
}

/** A file may be refused for a while, but the first bytes that come must be the right ones. */
async function expectMended(content, read) {
  const served = {};
  await expect.poll(async () => (served.text = await read()), PATIENT).toBeDefined();
  expect(served.text === content).toBe(true);
}

/** Some damage is noticed at once, by opening the file. The rest is left for the comparison at the end. */
export const DAMAGE = {
  async "file damaged on the device"(rig, _ledger, random) {
    const { name, content, hash } = await takeFile(rig);
    const left = random() < 0.5 ? String(flipped(content)) : undefined;
    // The worker may still have the file open.
    await expect(() => damageOnDevice(rig.tabs[0], hash, left)).toPass(PATIENT);
    if (random() < 0.5) return;
    await expectMended(content, () => rig.tabs[0].evaluate(readIfServed, `/file/${name}`));
  },
  async "file damaged on the server"(rig, _ledger, random) {
    const { name, content, hash } = await takeFile(rig);
    const path = filePath(rig.data, hash);
    const isLost = random() < 0.5;
    if (existsSync(path)) {
      if (isLost) rmSync(path);
      else writeFileSync(path, flipped(content));
    } else if (isLost) rig.bucket.objects.delete(hash);
    else rig.bucket.objects.set(hash, flipped(content));
    if (random() < 0.5) return;
    await expectMended(content, () => readIfServed(`/file/${name}`, rig.client));
  },
  /** Afterwards new files go to the bucket or to the disk, as chance has it. */
  async "S3 calls failing"({ bucket, client }, _ledger, random) {
    await client.patch("instance/settings/STORAGE", bucket.setting);
    const faults = [BUCKET_FAULTS.busy, BUCKET_FAULTS.internal, BUCKET_FAULTS.timeout, BUCKET_FAULTS.reset];
    const planned = Array.from({ length: FAILED_CALLS }, () => faults[Math.floor(random() * faults.length)]);
    const staysInUse = random() < 0.5;
    bucket.faultFor = () => planned.shift();
    await expect.poll(() => planned.length, PATIENT).toBe(0);
    if (!staysInUse) await client.patch("instance/settings/STORAGE", { storageSetting: { storageType: "LOCAL" } });
  },
};
