import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { AwsClient } from "aws4fetch";
import { expect, onTestFinished } from "vitest";
import { findS3Server } from "../../../scripts/find-s3.mjs";
import { temporaryFolder } from "../../api/support/server.ts";

export const KEYS = { accessKeyId: "satchel", accessKeySecret: "a-long-secret" };

/** MinIO on loopback, with the buckets `first` and `second`. */
export async function startMinio() {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");
  const address = `127.0.0.1:${probe.address().port}`;
  await once(probe.close(), "close");
  const folder = temporaryFolder();
  const env = {
    HOME: folder,
    MINIO_ROOT_USER: KEYS.accessKeyId,
    MINIO_ROOT_PASSWORD: KEYS.accessKeySecret,
    MINIO_BROWSER: "off",
    MINIO_UPDATE: "off",
  };
  const child = spawn(findS3Server(), ["server", `${folder}/data`, "--address", address], { env, stdio: "ignore" });
  onTestFinished(() => child.kill("SIGKILL") && once(child, "exit"));
  const client = new AwsClient({
    accessKeyId: KEYS.accessKeyId,
    secretAccessKey: KEYS.accessKeySecret,
    service: "s3",
    region: "us-east-1",
  });
  const endpoint = `http://${address}`;
  for (const bucket of ["first", "second"]) {
    await expect
      .poll(async () => (await client.fetch(`${endpoint}/${bucket}`, { method: "PUT" })).status, { timeout: 30_000 })
      .toBe(200);
  }
  const keysIn = async (bucket) =>
    (await (await client.fetch(`${endpoint}/${bucket}`)).text()).match(/(?<=<Key>)[^<]+/g) ?? [];
  return { endpoint, keysIn };
}
