import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { SYNC_HEADER } from "../../../worker/contract/channel.ts";
import { idOf } from "../../../worker/contract/ids.ts";
import { decode } from "../../../worker/core/transfer/sync/codec.ts";
import { KIND_NAMES } from "../../../worker/core/transfer/sync/kinds.ts";
import { PROTOCOL } from "../../../worker/core/transfer/sync/protocol.ts";
import { clientOf } from "../support/client.ts";
import { everythingOf, syncAll } from "../support/sync.ts";
import { intercept, lost, pairWith } from "./helpers.ts";

const HEADERS = { [SYNC_HEADER]: String(PROTOCOL) };

/** Speaks the protocol as a device that keeps to none of its rules might. */
const speak = async (client, verb, message) =>
  decode(
    await client.fetch(`./sync/records:${verb}`, {
      method: "POST",
      headers: HEADERS,
      body: JSON.stringify({ source: "s", ...message }),
    }),
  );

test("a device holds what its account may read, offline too, and loses what it may not", async () => {
  const { world, server } = await pairWith();
  const file = await server.upload("map.txt", "mapword");
  const { name } = await server.create({ content: "for @ben", attachments: [file] });
  await server.post(`${name}/comments`, { content: "commentword" });
  await server.post(`${name}/reactions`, { reaction: { reactionType: "👍" } });
  const device = await world.linkedDevice("ben");
  expect(await device.contents("memos")).toEqual([]);

  await server.patch(name, { visibility: "PROTECTED" });
  await device.sync();
  device.isOffline = true;
  const seen = await everythingOf(device);
  expect([seen.notes.length, seen.inbox.length, Object.values(seen.files)]).toEqual([2, 1, ["mapword"]]);
  expect(seen).toEqual(await everythingOf(world.account("ben")));
  await device.post(`${name}/comments`, { content: "my answer" });
  await device.post("users/ben/notifications:readAll");
  device.isOffline = false;
  await device.sync();
  expect((await world.account("ben").get("users/ben/notifications")).unreadCount).toBe(0);

  await server.patch(name, { visibility: "PRIVATE" });
  await device.sync();
  await device.finishChores();
  expect(device.sql.all("SELECT content FROM note_bodies")).toEqual([{ content: "my answer" }]);
  expect([[...device.files.stored.keys()], (await everythingOf(device)).inbox]).toEqual([["00.credential"], []]);
});

test("no request of the protocol tells of what is private", async () => {
  const { world, server } = await pairWith();
  await server.patch("users/ana", { email: "secretword@example.org" });
  const file = await server.post("attachments?attachmentId=secretword1", {
    filename: "secretword.txt",
    content: btoa("secretword"),
  });
  const secret = await server.post("memos?memoId=secretword2", { content: "secretword @ben", attachments: [file] });
  const open = await server.post(`memos?fileUnder=${secret.name}`, {
    content: "secretword once",
    visibility: "PUBLIC",
  });
  const shownFile = await server.upload("open.txt", "open bytes", { memo: open.name });
  await server.patch(open.name, { content: "openword" });
  await server.post(`${open.name}/attributes`, { type: "RELATION", key: "about", value: secret.name });
  await server.post(`${secret.name}/comments`, { content: "secretword" });
  await server.post(`${secret.name}/reactions`, { reaction: { reactionType: "secretword" } });
  await server.post("users/ana/views", { title: "secretword", filter: "pinned" });
  await server.patch("users/ana/settings/TAGS", { tagsSetting: { tags: { secretword: {} } } });
  await server.remove(
    `${(await server.post("memos?memoId=secretword3", { content: "x", visibility: "PUBLIC" })).name}?erase=true`,
  );
  const s3Config = {
    endpoint: "https://s3.test",
    bucket: "secretword",
    accessKeyId: "secretword",
    accessKeySecret: "secretword",
  };
  await server.patch("instance/settings/STORAGE", { storageSetting: { s3Config } });

  const ben = world.account("ben");
  const keys = world.server.sql.all("SELECT kind, uid AS id FROM versions");
  const replies = [
    ...[
      await speak(ben, "pull", { cursor: 0 }),
      await speak(ben, "pull", { cursor: 0, keys }),
      await speak(ben, "pull", { cursor: 0, newest: true }),
    ],
    ...(await Promise.all(KIND_NAMES.map((kind) => speak(ben, "compare", { kind, after: "", list: true })))),
  ];
  expect(JSON.stringify(replies)).toContain("openword");
  expect(JSON.stringify(replies)).not.toMatch(
    new RegExp(`secretword|${createHash("sha256").update("open bytes").digest("hex")}`),
  );
  const statusOf = async (client, { name }) =>
    (await client.fetch(`./sync/${name}?offset=0`, { headers: HEADERS })).status;
  expect([await statusOf(ben, shownFile), await statusOf(ben, file)]).toEqual([200, 403]);
  expect(await speak(clientOf(world.server.reach), "pull", { cursor: 0 })).toMatchObject({ code: 16 });
});

test("each pushed change is checked as a request's would be", async () => {
  const { world, server, name, names } = await pairWith("private", { content: "open", visibility: "PUBLIC" });
  const file = await server.upload("a.txt", "secret bytes");
  const before = await everythingOf(server);
  const ben = world.account("ben");
  const own = await ben.create("mine");
  const { records } = await speak(ben, "pull", { cursor: 0 });
  const recordOf = (test) => records.find(({ state }) => state && test(state));
  const [user, ana] = ["ben", "ana"].map((username) => recordOf((state) => state.username === username));
  const note = recordOf(({ content }) => content === "mine").state;
  const hash = createHash("sha256").update("secret bytes").digest("hex");
  const attachment = {
    author: user.id,
    place: null,
    hash,
    size: 12,
    filename: "a.txt",
    type: "text/plain",
    createTime: 0,
    deleteTime: null,
    envelope: "",
  };
  const filedUnder = (parent) => ({ placements: [{ uid: "p", place: { parent, position: "a0" }, prefix: "" }] });
  const tries = [
    ["TAKEN", "note", idOf(name), note],
    ["TAKEN", "note", idOf(names[1]), null],
    ["TAKEN", "attachment", idOf(file.name), null],
    ["TAKEN", "user", ana.id, ana.state],
    ["REFUSED", "note", "new", { ...note, author: ana.id }],
    ["REFUSED", "note", "new", { ...note, commentOn: idOf(name) }],
    ["REFUSED", "note", "new", { ...note, title: "x".repeat(1001) }],
    ["REFUSED", "note", "new", { ...note, frontMatter: "a: [" }],
    ["REFUSED", "note", "new", { ...note, content: "words", envelope: "sealed" }],
    ["REFUSED", "note", "../new", note],
    ["REFUSED", "filing", idOf(own.name), filedUnder(idOf(names[1]))],
    ["REFUSED", "filing", idOf(name), filedUnder(null)],
    [
      "REFUSED",
      "revision",
      "new",
      { note: idOf(name), title: "", content: "", createTime: 0, endTime: 0, isKept: true },
    ],
    ["REFUSED", "reaction", `${idOf(name)}/${user.id}/👍`, { createTime: 0 }],
    ["REFUSED", "reaction", `${idOf(names[1])}/${ana.id}/👍`, { createTime: 0 }],
    [
      "REFUSED",
      "notification",
      `${idOf(names[1])}/${ana.id}`,
      { sender: user.id, type: "MEMO_MENTION", createTime: 0, status: "UNREAD" },
    ],
    ["REFUSED", "attachment", "new", { ...attachment, place: { note: idOf(names[1]), position: 0 } }],
    ["REFUSED", "attachment", "new", { ...attachment, filename: "../a" }],
    ["FILE", "attachment", "new", attachment],
    ["REFUSED", "view", "new", { author: user.id, title: "x", filter: "nonsense(" }],
    ["REFUSED", "setting", `${ana.id}/GENERAL`, { entries: [] }],
    ["REFUSED", "instanceSetting", "GENERAL", { value: {} }],
    ["REFUSED", "user", "new", { ...user.state, username: "cy" }],
    ["APPLIED", "user", user.id, { ...user.state, role: "ADMIN", username: "root", description: "Mine to change" }],
    ["APPLIED", "user", user.id, null],
  ];
  const pushed = tries.map(([, kind, id, state]) => ({
    kind,
    id,
    state,
    base: user.version,
    version: { ...user.version, d: 1 },
    stamps: {},
  }));
  const outcomes = [];
  for (const record of pushed)
    outcomes.push(...(await speak(ben, "push", { device: "d", records: [record] })).outcomes);
  expect(outcomes.map(({ result }) => result)).toEqual(tries.map(([result]) => result));
  expect(await everythingOf(server)).toEqual(before);
  expect((await ben.get("auth/me")).user).toMatchObject({
    role: "USER",
    username: "ben",
    description: "Mine to change",
  });
});

test("a message that is damaged, or unpacks to too much, is refused", async () => {
  const { server } = await pairWith();
  const send = (body) =>
    server.send("POST", "sync/records:push", body, { ...HEADERS, "Content-Type": "application/gzip" });
  expect(await send(gzipSync("{}").subarray(0, 12))).toMatchObject({
    status: 400,
    json: { message: expect.stringContaining("cut short") },
  });
  expect((await send(gzipSync(Buffer.alloc(65 * 2 ** 20)))).json.message).toMatch(/too large/);
});

test("a refused change blocks no other, stays listed, and can be taken back with its words kept", async () => {
  const { world, server, laptop, name, agreed } = await pairWith("short");
  const topic = await world.account("ben").create({ content: "topic", visibility: "PROTECTED" });
  await laptop.sync();
  const long = "word ".repeat(3000);
  await laptop.patch(name, { content: long });
  const tooLong = await laptop.create(long);
  await laptop.post(`memos?fileUnder=${tooLong.name}`, { content: "its child" });
  await laptop.post(`${topic.name}/comments`, { content: "too late" });
  await server.patch("instance/settings/MEMO_RELATED", { memoRelatedSetting: { contentLengthLimit: 9000 } });
  await world.account("ben").patch(topic.name, { visibility: "PRIVATE" });
  await laptop.run();
  laptop.restart();
  expect(await laptop.run()).toMatchObject({ state: "ATTENTION", lastError: "" });
  expect((await server.contents("memos")).sort()).toEqual(["its child", "short"]);
  const { refusals } = await laptop.get("sync/refusals");
  expect(refusals.map(({ memo, withdrawal, reason }) => [memo, withdrawal, reason])).toEqual([
    [name, "REVERT", expect.stringMatching(/too long/)],
    [tooLong.name, undefined, expect.stringMatching(/too long/)],
    [expect.any(String), "DETACH", expect.stringMatching(/no longer shared/)],
  ]);

  for (const refusal of [refusals[0], refusals[2]]) await laptop.post(`${refusal.name}:withdraw`);
  await laptop.patch(tooLong.name, { content: "shortened" });
  const { notes, revisions, children } = await agreed(everythingOf);
  expect(notes.map(({ content }) => content).sort()).toEqual(["its child", "short", "shortened", "too late"]);
  expect(revisions[name].map(({ content }) => content)).toContain(long);
  expect(children[tooLong.name]).toHaveLength(1);
  expect((await laptop.get("sync")).state).toBe("SYNCED");
});

test("webhooks and mentions fire once, however often a change is sent", async () => {
  const { world, server, laptop, phone } = await pairWith();
  const ben = world.account("ben");
  await server.post("users/ana/webhooks", { url: "https://hooks.test/" });
  const activities = () =>
    world.server.sql.all("SELECT activity FROM deliveries").map(({ activity }) => activity.slice("memos.memo.".length));
  const backup = world.server.backUp();
  await laptop.sync();
  intercept(world, ":push", (_request, deliver, count) => (count % 2 ? deliver().then(lost) : deliver()));
  const settle = () => laptop.run().then(() => syncAll(laptop, phone));
  const { name } = await laptop.create({ content: "hello @ben", visibility: "PROTECTED" });
  await settle();
  await ben.post("users/ben/notifications:readAll");
  await laptop.patch(name, { pinned: true });
  await settle();
  expect(await ben.get("users/ben/notifications")).toMatchObject({
    notifications: [{ type: "MEMO_MENTION" }],
    unreadCount: 0,
  });
  const erased = await laptop.create("erased");
  await settle();
  await laptop.remove(`${erased.name}?erase=true`);
  await settle();
  expect(activities()).toEqual(["created", "updated", "created", "deleted"]);

  world.server.restore(backup);
  intercept(world, "none");
  await settle();
  expect([await server.contents("memos"), activities()]).toEqual([["hello @ben"], []]);
});

test("a pushed relation to someone's private note tells nothing of it", async () => {
  const { world, server, name } = await pairWith({ title: "secretword", content: "secretword" });
  await server.post(`${name}/attributes`, { key: "secretword", inheritable: true });
  const ben = world.account("ben");
  const own = await ben.create("mine");
  const record = (await speak(ben, "pull", { cursor: 0 })).records.find(({ kind }) => kind === "note");
  record.state.attributes = [{ uid: "a", type: "RELATION", key: "template", value: name, inheritable: false }];
  await speak(ben, "push", { device: "d", records: [{ ...record, base: record.version }] });
  const note = await ben.get(own.name);
  expect(note).toMatchObject({ attributes: [{ key: "template" }], relations: [] });
  expect(JSON.stringify(note)).not.toContain("secretword");
});
