import { createHash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SYNC_HEADER } from "../../../worker/contract/channel.ts";
import { PIECE_BYTES, PROTOCOL } from "../../../worker/core/transfer/sync/protocol.ts";
import { DAY } from "../support/core.ts";
import { forAll } from "../support/property.ts";
import { createWorld } from "../support/sync.ts";

const hashOf = (bytes) => createHash("sha256").update(new Uint8Array(bytes)).digest("hex");
const headers = { [SYNC_HEADER]: String(PROTOCOL) };

/** Of no piece, of one and of two. */
const FILES = [0, 5, PIECE_BYTES + 5].map((size) => Buffer.alloc(size, "abcdefg"));
const HASHES = FILES.map(hashOf);
const SIZES = [0, 1, 5, 6, PIECE_BYTES, PIECE_BYTES + 5, 3 * PIECE_BYTES];
const number = fc.constantFrom(...SIZES, -1, 0.5, 2 ** 53 - 1, 2 ** 53, "1e3", "", "x", "0&size=1&offset=1");

const BODIES = {
  whole: (piece) => piece,
  empty: () => new Uint8Array(),
  short: (piece) => piece.subarray(1),
  long: (piece) => Buffer.concat([piece, Buffer.of(0)]),
  damaged: (piece) => Buffer.from(piece).fill(0, 0, Math.min(1, piece.length)),
  brokenOff: () => new ReadableStream({ pull: (stream) => stream.error(new Error("aborted")) }),
};

/** A piece as a device sends it, with perhaps one thing wrong, and perhaps again before the first is answered. */
const sending = fc.noBias(
  fc.record({
    file: fc.constantFrom(0, 1, 2, 2, 2, 2),
    isLast: fc.boolean(),
    // When each copy is sent, in turns of the event loop.
    lags: fc.oneof(fc.constant([0]), fc.tuple(fc.constant(0), fc.nat(7))),
    fault: fc.oneof(
      { arbitrary: fc.constant({}), weight: 3 },
      fc.record({ hash: fc.constantFrom(...HASHES, "0".repeat(64), HASHES[1].toUpperCase(), "x", "..%2Fx") }),
      fc.record({ size: number }),
      fc.record({ offset: number }),
      fc.record({ body: fc.constantFrom(...Object.keys(BODIES)) }),
    ),
  }),
);

function send(client, { file, isLast, fault }) {
  const start = isLast && FILES[file].length > PIECE_BYTES ? PIECE_BYTES : 0;
  const { hash = HASHES[file], size = FILES[file].length, offset = start, body = "whole" } = fault;
  return client.fetch(`sync/files/${hash}?size=${size}&offset=${offset}`, {
    method: "POST",
    headers,
    body: BODIES[body](FILES[file].subarray(start, start + PIECE_BYTES)),
    duplex: "half",
  });
}

async function after(turns) {
  for (let turn = 0; turn < turns; turn++) await setImmediate();
}

async function expectRefusal(response) {
  expect([response.status, await response.json()]).toEqual([
    expect.toBeOneOf([400, 403, 404]),
    expect.objectContaining({ message: expect.stringMatching(/\w \w/) }),
  ]);
}

async function checkUploads(sendings) {
  const world = createWorld();
  const client = world.account("ana");
  const { stored } = world.server.files;
  // A real disk takes its time, so that requests overlap.
  const { write, read } = world.server.files;
  const slowly =
    (act) =>
    (...given) =>
      after(2).then(() => act(...given));
  Object.assign(world.server.files, { write: slowly(write), read: slowly(read) });

  const arrived = new Set();
  for (const one of sendings) {
    const { hash = HASHES[one.file], size = FILES[one.file].length } = one.fault;
    for (const response of await Promise.all(one.lags.map((lag) => after(lag).then(() => send(client, one))))) {
      if (!response.ok) await expectRefusal(response);
      else if ((await response.json()).received === size && size > 0) arrived.add(hash);
    }
  }
  await world.server.finishChores();
  for (const hash of arrived) expect(stored.has(hash) && hashOf(await stored.get(hash).arrayBuffer())).toBe(hash);

  // Whatever is half there, a device gets its file through. Pieces that were damaged cost it a second try.
  const [device, refusals] = [{ file: 2, isLast: false, fault: {} }, []];
  for (let received = 0; received < FILES[2].length; ) {
    const response = await send(client, { ...device, isLast: received > 0 });
    if (!response.ok) expect(refusals.push(await expectRefusal(response))).toBe(1);
    received = response.ok ? (await response.json()).received : 0;
  }
  expect(hashOf(await stored.get(HASHES[2]).arrayBuffer())).toBe(HASHES[2]);
  expect(world.reported).toEqual([]);
  world.close();
}

async function checkLeftovers(sendings) {
  const world = createWorld();
  const client = world.account("ana");
  for (const one of sendings) await send(client, one);
  world.pass(8 * DAY);
  await world.server.finishChores();
  expect([...world.server.files.stored.keys()]).toEqual([]);
  world.close();
}

const sendings = fc.array(sending, { minLength: 4, maxLength: 8 });

test("odd pieces are refused, and cost no file that has arrived", () => forAll([sendings], checkUploads, 15));

test("a piece that is sent again while it is being stored does no harm", async () => {
  for (let lag = 0; lag < 8; lag++) {
    await checkUploads([false, true].map((isLast) => ({ file: 2, isLast, lags: [0, lag], fault: {} })));
  }
});

test("odd pieces leave nothing behind for good", () => forAll([sendings], checkLeftovers, 10));

test("a piece that is asked for is the right one, or is refused", async () => {
  const world = createWorld();
  const [client, stranger] = [world.account("ana"), world.account("ben")];
  const ids = [];
  for (const bytes of FILES)
    ids.push((await client.post("attachments:upload?filename=a.bin", bytes)).name.split("/")[1]);
  const id = fc.constantFrom(...ids, ...ids, "x", "%00", "..%2Fx", "x".repeat(3000));
  await forAll(
    [id, number, fc.constantFrom(true, true, false)],
    async (id, offset, isOwn) => {
      const response = await (isOwn ? client : stranger).fetch(`sync/attachments/${id}?offset=${offset}`, { headers });
      const [file, start] = [FILES[ids.indexOf(id)], offset === "" ? 0 : offset];
      const isThere = isOwn && file && Number.isInteger(start) && start >= 0 && start < (file.length || 1);
      if (!isThere) return expectRefusal(response);
      const hash = hashOf(file.subarray(start, start + PIECE_BYTES));
      expect([hashOf(await response.arrayBuffer()), response.headers.get("ETag")]).toEqual([hash, `"${hash}"`]);
    },
    200,
  );
  expect(world.reported).toEqual([]);
  world.close();
});
