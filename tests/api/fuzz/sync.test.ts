import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { SYNC_HEADER } from "../../../worker/contract/channel.ts";
import { decode } from "../../../worker/core/transfer/sync/codec.ts";
import { PROTOCOL } from "../../../worker/core/transfer/sync/protocol.ts";
import { forAll } from "../support/property.ts";
import { problemsIn } from "../support/soundness.ts";
import { createWorld } from "../support/sync.ts";
import { PASSPHRASE } from "../support/vault.ts";

const ODD = [
  null,
  undefined,
  true,
  -1,
  0,
  0.5,
  2 ** 53 - 1,
  1e300,
  "",
  "x",
  "a/b",
  "__proto__",
  "\ud800",
  "x".repeat(3000),
  [],
  [{}],
  {},
];

function placesIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])]);
}

/** Replaces some of a message's values with odd ones, or with others of its own. */
function mutated(message, changes) {
  for (const [where, what, isOwn] of changes) {
    const places = placesIn(message);
    if (places.length === 0) break;
    const [holder, key] = places[where % places.length];
    const alike = places.map(([other, name]) => other[name]).filter((value) => typeof value === typeof holder[key]);
    holder[key] = structuredClone(isOwn ? alike[what % alike.length] : ODD[what % ODD.length]);
  }
  return JSON.stringify(message);
}

const wide = fc.noBias(fc.nat());
const changes = fc.array(fc.tuple(wide, wide, fc.boolean()), { minLength: 1, maxLength: 3 });

async function writeOfEachKind(client) {
  const file = await client.upload("a.txt");
  const parent = await client.post("memos?fileUnder=root", { title: "Parent", content: "#a", visibility: "PUBLIC" });
  const note = await client.post(`memos?fileUnder=${parent.name}`, {
    content: "[[Parent]]",
    attachments: [file],
    location: { placeholder: "Rome" },
  });
  await client.patch(note.name, { content: "" });
  await client.post(`${note.name}/attributes`, { type: "RELATION", key: "template", value: parent.name });
  await client.post(`${parent.name}/comments`, { content: "comment" });
  await client.post(`${parent.name}/reactions`, { reaction: { reactionType: "👍" } });
  await client.post("users/ana/views", { title: "Pinned", filter: "pinned" });
  await client.patch("users/ana/settings/GENERAL", { generalSetting: { theme: "dark" } });
  await client.remove((await client.create("trashed")).name);
}

const READS = [
  "memos",
  "memos?state=DELETED",
  "memos/root/children",
  "attachments",
  "tags",
  "users/ana/views",
  "users/ana/settings",
];

/** Spoils one message of a round. Whatever either side makes of it, it stores nothing that it cannot show. */
async function survives(verb, part, spoil) {
  const world = createWorld();
  const [server, device] = [world.account("ana"), await world.linkedDevice()];
  const own = await device.create("the device's own words");
  await writeOfEachKind(verb === "push" ? device : server);
  const protecting = verb === "push" ? device : await world.linkedDevice();
  await protecting.post("vault:setup", { passphrase: PASSPHRASE });
  await protecting.create({ content: "sealed", protected: true });
  if (protecting !== device) await protecting.sync();

  const deliver = world.carry;
  world.carry = async (request) => {
    if (!request.url.endsWith(`:${verb}`)) return deliver(request);
    world.carry = deliver;
    const { body, type } = spoil(await decode(part === "reply" ? await deliver(request) : request));
    const headers = { ...Object.fromEntries(request.headers), "content-type": type };
    return part === "reply"
      ? new Response(body, { headers })
      : deliver(new Request(request.url, { method: "POST", headers, body }));
  };
  await device.run({ compare: verb === "compare" });
  expect(world.carry).toBe(deliver);

  const receiver = part === "reply" ? device : server;
  // A spoilt record may rename the account.
  const { name } = (await receiver.get("auth/me")).user;
  for (const path of READS) await receiver.get(path.replace("users/ana", name));
  expect((await receiver.fetch("export").then((zip) => zip.arrayBuffer())).byteLength).toBeGreaterThan(0);
  const kept = device.sql.all("SELECT content FROM note_bodies UNION SELECT content FROM revisions");
  expect(kept).toContainEqual({ content: own.content });
  expect(await problemsIn((part === "reply" ? device : world.server).database.bytes())).toEqual([]);
  // A page that is well formed, but names what is not there, fails its round and is rolled back.
  if (part === "reply" && world.reported.length > 0) await device.sync();
  else expect(world.reported).toEqual([]);
  world.close();
}

/** The two that carry records get most of the runs. */
const MESSAGES = [
  ["push", "request", 20],
  ["push", "reply", 4],
  ["pull", "request", 3],
  ["pull", "reply", 20],
  ["compare", "request", 3],
  ["compare", "reply", 3],
];

test.each(MESSAGES)("odd values in a %s's %s leave its receiver sound", (verb, part, runs) => {
  const spoilWith = (changes) => (message) => ({ body: mutated(message, changes), type: "application/json" });
  return forAll([changes], (changes) => survives(verb, part, spoilWith(changes)), runs);
});

test.each(MESSAGES.filter(([, , runs]) => runs === 20))("so do damaged bytes in a %s's %s", (verb, part) => {
  const spoilAt = (where, isCut) => (message) => {
    const bytes = gzipSync(JSON.stringify(message));
    bytes[where % bytes.length] ^= 0xff;
    return { body: isCut ? bytes.subarray(0, where % bytes.length) : bytes, type: "application/gzip" };
  };
  return forAll([wide, fc.boolean()], (where, isCut) => survives(verb, part, spoilAt(where, isCut)), 3);
});

test("an odd wait is refused or ends in time, and keeps no news from another", async () => {
  const world = createWorld();
  const server = world.account("ana");
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => {
    vi.useRealTimers();
    world.close();
  });
  const ask = (verb, body) => server.send("POST", `sync/records:${verb}`, body, { [SYNC_HEADER]: String(PROTOCOL) });
  await forAll([changes, wide, fc.constantFrom(false, false, false, true)], async (changes, cut, isCut) => {
    const { mark } = (await ask("pull", { source: "a", cursor: 0, keys: [] })).json;
    const sound = { source: "a", cursor: mark.seq, seen: mark };
    const text = mutated(structuredClone(sound), changes);
    const [odd, other] = [ask("wait", isCut ? text.slice(0, cut % text.length) : text), ask("wait", sound)];
    await vi.advanceTimersByTimeAsync(1000);
    await server.create("news");
    expect((await other).json).toEqual({ hasNews: true, wantedFileCount: 0 });
    await vi.advanceTimersByTimeAsync(45_000);
    expect(await odd).toBeOneOf([
      { status: 200, json: expect.objectContaining({ hasNews: expect.any(Boolean) }) },
      {
        status: 400,
        json: expect.objectContaining({ message: expect.stringMatching(/^(source|cursor|seen|The message)/) }),
      },
    ]);
    expect(vi.getTimerCount()).toBe(0);
  });
  expect(world.reported).toEqual([]);
});
