import { createHash, randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { PIECE_BYTES } from "../../../worker/core/transfer/sync/protocol.ts";
import { DAY } from "../support/core.ts";
import { intercept, lost, pairWith } from "./helpers.ts";

const BYTES = randomBytes(2 * PIECE_BYTES + 5);
const hashOf = (bytes) => createHash("sha256").update(new Uint8Array(bytes)).digest("hex");
const hashAt = async (client, { name }) => hashOf(await (await client.fetch(`/file/${name}`)).arrayBuffer());
const offsetsOf = (requests) =>
  requests.map(({ url }) => Number(new URL(url).searchParams.get("offset")) / PIECE_BYTES);
const attach = (client, name) => client.post(`attachments:upload?filename=a.bin&memo=${name}`, BYTES);

test("text goes first, and a file follows in pieces that outlast a restart", async () => {
  const { world, server, laptop, phone } = await pairWith();
  const { name } = await laptop.create("with a file");
  const file = await attach(laptop, name);
  const cutOff = (after) => (_request, deliver, count) => (count === after ? lost() : deliver());
  const uploads = intercept(world, "/sync/files/", cutOff(3));
  expect(await laptop.run()).toMatchObject({ state: "OFFLINE", pendingCount: 1 });
  expect(await server.get(name)).toMatchObject({ content: "with a file", attachments: [] });
  for (const replica of [laptop, world.server]) replica.restart();
  await laptop.sync();
  expect(offsetsOf(uploads).filter(Number.isInteger)).toEqual([0, 1, 1, 2]);

  const downloads = intercept(world, "/sync/attachments/", cutOff(2));
  expect(await phone.run()).toMatchObject({ state: "OFFLINE", missingFileCount: 1 });
  expect((await phone.get(name)).attachments).toEqual([file]);
  phone.restart();
  expect(await phone.sync()).toMatchObject({ state: "SYNCED", missingFileCount: 0 });
  expect(offsetsOf(downloads)).toEqual([0, 1, 1, 2]);
  phone.isOffline = true;
  for (const client of [server, phone]) expect(await hashAt(client, file)).toBe(hashOf(BYTES));
  expect([...world.server.files.stored.keys()]).toEqual([hashOf(BYTES)]);
  expect([...phone.files.stored.keys()]).toEqual(["00.credential", hashOf(BYTES)]);
});

test("bytes that are damaged on the way are stored on neither side", async () => {
  const { world, server, laptop, phone, name } = await pairWith("note");
  const file = await attach(laptop, name);
  const flipped = async (message) => new Uint8Array(await message.arrayBuffer()).map((byte, at) => (at ? byte : ~byte));
  intercept(world, "offset=0", async (request, deliver) =>
    deliver(new Request(request, { body: await flipped(request.clone()) })),
  );
  expect(await laptop.run()).toMatchObject({ state: "ATTENTION", refusedCount: 1 });
  expect(world.server.files.stored.size).toBe(0);
  intercept(world, "/sync/attachments/", (_request, deliver) =>
    deliver().then(async (reply) => new Response(await flipped(reply), reply)),
  );
  await laptop.sync();
  expect(await phone.run()).toMatchObject({ missingFileCount: 1 });
  expect([...phone.files.stored.keys()]).toEqual(["00.credential"]);
  intercept(world, "none");
  await phone.sync();
  for (const client of [server, phone]) expect(await hashAt(client, file)).toBe(hashOf(BYTES));
});

test("with files fetched only when opened, opening or exporting fetches them", async () => {
  const { server, phone, name } = await pairWith("note");
  await phone.patch("sync", { fetchFiles: "OPENED" });
  const [opened] = [
    await server.upload("a.txt", "opened", { memo: name }),
    await server.upload("b.txt", "exported", { memo: name }),
  ];
  expect(await phone.sync()).toMatchObject({ state: "SYNCED", missingFileCount: 2 });
  expect(await phone.post("storage:check")).toEqual({ ok: true, problems: [] });
  phone.isOffline = true;
  expect(await (await phone.fetch(`/file/${opened.name}`)).json()).toMatchObject({
    details: [{ reason: "SERVER_UNREACHABLE" }],
  });
  phone.isOffline = false;
  expect(await (await phone.fetch(`/file/${opened.name}`)).text()).toBe("opened");
  expect((await phone.get("sync")).missingFileCount).toBe(1);
  await (await phone.fetch(`./${name}:export`)).arrayBuffer();
  expect((await phone.get("sync")).missingFileCount).toBe(0);
});

test("a comparison fetches the files that a device has lost, if the server has them", async () => {
  const { laptop, name } = await pairWith("note");
  const upload = (text) => laptop.upload(`${text}.txt`, text, { memo: name });
  const [gone, cut] = [await upload("gone"), await upload("cut"), await upload("whole")];
  await laptop.sync();
  await upload("unsent");
  for (const text of ["gone", "unsent"]) await laptop.files.remove(hashOf(Buffer.from(text)));
  await laptop.files.write(hashOf(Buffer.from("cut")), [Buffer.from("c")]);

  await laptop.patch("sync", { fetchFiles: "OPENED" });
  expect(await laptop.post("sync:run", { compare: true })).toMatchObject({ missingFileCount: 2, refusedCount: 1 });
  expect((await laptop.get("sync/log")).entries).toContainEqual(
    expect.objectContaining({ message: "Files that this device lacks and the server has: 2." }),
  );
  await laptop.patch("sync", { fetchFiles: "ALL" });
  expect(await laptop.run()).toMatchObject({ missingFileCount: 0 });
  laptop.isOffline = true;
  for (const [file, text] of [
    [gone, "gone"],
    [cut, "cut"],
  ])
    expect(await (await laptop.fetch(`/file/${file.name}`)).text()).toBe(text);
  expect((await laptop.post("storage:check")).problems).toEqual(["The file of “unsent.txt” is missing or incomplete."]);
});

test("an upload that is given up is removed after a week", async () => {
  const { world, laptop, name } = await pairWith("note");
  await attach(laptop, name);
  intercept(world, `offset=${PIECE_BYTES}`, lost);
  await laptop.run();
  expect(world.server.files.stored.size).toBe(1);
  world.pass(8 * DAY);
  await world.server.finishChores();
  expect(world.server.files.stored.size).toBe(0);
});
