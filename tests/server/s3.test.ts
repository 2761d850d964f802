import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { findS3Server } from "../../scripts/find-s3.mjs";
import { startCore } from "../api/support/core.ts";
import { exportZip, filesOf, textAt } from "../api/support/transfer.ts";
import { KEYS, startMinio } from "./support/minio.ts";

test.skipIf(!findS3Server())(
  "files go to a bucket, come by presigned links, and stay readable after each switch",
  async () => {
    const { endpoint, keysIn } = await startMinio();
    const core = startCore({ server: { allow: ["127.0.0.1"] } });
    const setting = (bucket, more) => ({
      storageSetting: { storageType: "S3", s3Config: { ...KEYS, endpoint, bucket, usePathStyle: true, ...more } },
    });
    await expect(
      core.post("instance/settings/STORAGE:test", setting("first", { accessKeySecret: "wrong" })),
    ).rejects.toThrow("SignatureDoesNotMatch");
    await core.post("instance/settings/STORAGE:test", setting("first"));

    const files = [await core.upload("on disk.txt")];
    expect(
      (await core.patch("instance/settings/STORAGE", setting("first"))).storageSetting.s3Config.accessKeySecret,
    ).toBe("");
    files.push(await core.upload("照片 (1)+.txt"));
    const video = randomBytes(9e6);
    const large = await core.post("attachments:upload?filename=clip.mp4", video);
    await core.patch("instance/settings/STORAGE", setting("second", { accessKeySecret: "" }));
    files.push(await core.upload("page.html"));
    await core.patch("instance/settings/STORAGE", { storageSetting: { storageType: "LOCAL" } });
    files.push(await core.upload("on disk again.txt"));
    expect([(await keysIn("first")).length, await keysIn("second"), core.platform.files.stored.size]).toEqual([
      2,
      [expect.stringMatching(/^assets\/[\da-f]{64}$/)],
      2,
    ]);

    const headers = { "Sec-Fetch-Dest": "document" };
    const links = await Promise.all(
      files.map(async ({ name }) => (await core.fetch(`/file/${name}`, { headers })).headers.get("Location")),
    );
    expect(links).toEqual([
      null,
      expect.stringContaining("X-Amz-Signature"),
      expect.stringContaining("/second/"),
      null,
    ]);
    const direct = await core.fetch(`/file/${files[1].name}?redirect=false`, { headers });
    expect([direct.status, await direct.text()]).toEqual([200, files[1].filename]);
    const [photo, page] = [await fetch(links[1]), await fetch(links[2])];
    expect([await photo.text(), photo.headers.get("Content-Disposition")]).toEqual([
      "照片 (1)+.txt",
      expect.stringContaining("%E7%85%A7"),
    ]);
    expect([page.headers.get("Content-Type"), (await fetch(links[1].replace(/\?.*/, ""))).status]).toEqual([
      "application/octet-stream",
      403,
    ]);
    expect((await core.withToken().fetch(`/file/${files[1].name}`)).status).toBe(401);

    const part = await core.fetch(`/file/${large.name}`, {
      headers: { Range: "bytes=100-8999999", "Sec-Fetch-Dest": "empty" },
    });
    expect(Buffer.from(await part.arrayBuffer()).equals(video.subarray(100))).toBe(true);
    const archive = filesOf(await exportZip(core));
    expect(files.map(({ filename }) => textAt(archive, `attachments/${filename}`))).toEqual(
      files.map(({ filename }) => filename),
    );

    await core.remove(`${large.name}?erase=true`);
    await core.finishChores();
    expect(await keysIn("first")).toHaveLength(1);
  },
);
