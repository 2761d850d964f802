import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { MARKER, markedIn, unlockedCore } from "../support/vault.ts";

const CHUNK = 1024 * 1024;
const upload = (core, bytes, filename = "a.bin") =>
  core.post(`attachments:upload?protected=true&filename=${filename}`, bytes);
const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());

test.each([0, 1, CHUNK, 2 * CHUNK + 5])("a file of %i bytes comes back whole and in ranges", async (size) => {
  const [core, bytes] = [await unlockedCore(), randomBytes(size)];
  const file = await upload(core, bytes);
  const whole = await core.fetch(`/file/${file.name}`);
  expect([file.size, whole.headers.get("Cache-Control")]).toEqual([String(size), "no-store"]);
  expect(bytes.equals(await bytesOf(whole))).toBe(true);
  for (const start of [0, CHUNK - 2, CHUNK, size - 1].filter((at) => at >= 0 && at < size)) {
    const part = await core.fetch(`/file/${file.name}`, { headers: { Range: `bytes=${start}-${start + 4}` } });
    expect([part.status, await bytesOf(part)]).toEqual([206, bytes.subarray(start, start + 5)]);
  }
});

test("its name, type and thumbnail are in memory alone", async () => {
  const core = await unlockedCore({ thumbnail: async (image) => new Blob(["small ", image]) });
  const file = await upload(core, Buffer.from(MARKER), "photo.png");
  expect(await core.patch(file.name, { filename: `${MARKER}.png` })).toMatchObject({
    filename: `${MARKER}.png`,
    type: "image/png",
  });
  expect(await (await core.fetch(`/file/${file.name}?thumbnail=true`)).text()).toBe(`small ${MARKER}`);
  expect(await markedIn(core)).toEqual([]);
  await core.lock();
  expect((await core.get("attachments")).attachments).toMatchObject([
    { filename: "Protected file", type: "application/octet-stream", locked: true },
  ]);
  expect((await (await core.fetch(`/file/${file.name}?thumbnail=true`)).json()).details).toEqual([
    { reason: "VAULT_LOCKED" },
  ]);
});

test("a changed, reordered or shortened file fails its check", async () => {
  const core = await unlockedCore();
  const file = await upload(core, randomBytes(3 * CHUNK));
  const [[hash, stored]] = core.platform.files.stored;
  const chunk = (index) => stored.slice(index * (CHUNK + 16), (index + 1) * (CHUNK + 16));
  for (const parts of [["12345678", stored.slice(8)], [chunk(1), chunk(0), chunk(2)], [chunk(0)]]) {
    core.platform.files.stored.set(hash, new Blob(parts));
    core.sql.run("UPDATE files SET size = ?", [new Blob(parts).size]);
    expect((await (await core.fetch(`/file/${file.name}`)).json()).details).toEqual([{ reason: "CIPHERTEXT_DAMAGED" }]);
  }
});

test("a file that cannot be read is named, and does not hold up the note", async () => {
  const core = await unlockedCore();
  const note = await core.create({ content: "text", attachments: [await core.upload("gone.txt")] });
  core.platform.files.stored.clear();
  expect(await core.reason("PATCH", note.name, { protected: true })).toMatch(/“gone.txt” is missing/);
  expect(await core.patch(note.name, { content: "more" })).toMatchObject({ protected: true, content: "more" });
});
