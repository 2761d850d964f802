import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { MARKER, markedNote, unlockedCore } from "../support/vault.ts";
import { pairWith } from "../sync/helpers.ts";
import { addScript, code, failureOf, resultOf, run } from "./helpers.ts";

test("a script searches, reads, creates, updates, files and labels", async () => {
  const core = startCore();
  const old = await core.create("Buy #shop");
  await core.patch(old.name, { content: "Buy tea #shop" });
  const made = await resultOf(
    core,
    `const [found] = await api.search("#shop");
     const folder = await api.create({ title: "Errands", parent: "root" });
     await api.update(found, { content: (await api.read(found.name)).content + " today", pinned: true, etag: found.etag });
     await api.file(found, folder);
     await api.file(found, folder);
     await api.label(found, "gone");
     await api.label(found, "gone", []);
     return { folder, note: await api.label(found, "cost", [3, "four"]) };`,
  );
  expect(made.note).toMatchObject({ name: old.name, tags: ["shop"], pinned: true, parents: [made.folder.name] });
  expect(made.note.labels).toEqual({ cost: ["3", "four"] });
  expect((await core.get(old.name)).content).toBe("Buy tea #shop today");
  expect((await core.get(`${old.name}/revisions`)).revisions).toMatchObject([
    { content: "Buy tea #shop" },
    { content: "Buy #shop" },
  ]);
});

test("a search pages up to its limit", async () => {
  const core = startCore();
  for (let count = 0; count < 130; count++) await core.create("#many");
  const source =
    'return Promise.all([undefined, 3, 120, 1000].map(async (limit) => (await api.search("#many", { limit })).length))';
  expect(await resultOf(core, source)).toEqual([100, 3, 120, 130]);
});

test("the day note is that of the caller's time zone, and is made only if wanted", async () => {
  const core = startCore();
  const { name } = await addScript(
    core,
    'return [await api.dayNote("2026-01-01", { create: false }), (await api.dayNote()).title]',
  );
  expect((await core.post(`${name}:run?timeZone=America/Los_Angeles`)).result).toEqual([null, "2026-03-03"]);
  expect(await core.status("GET", "journal/2026-03-03")).toBe(200);
});

test("a call that is not waited for is still made", async () => {
  const core = startCore();
  const { logs } = await run(core, 'api.create({ content: "#late" }); api.read("memos/none")');
  expect(logs).toEqual([expect.stringMatching(/^A call without await failed: .*not found/)]);
  expect(await core.search("#late")).toEqual(["#late"]);
});

test("a run that is retried writes nothing twice", async () => {
  const core = startCore();
  const { name } = await addScript(core, 'return (await api.create({ content: "#once" })).name');
  const send = () => core.post(`${name}:run`, {}, { "Idempotency-Key": "same" });
  expect(await send()).toEqual(await send());
  expect(await core.search("#once")).toHaveLength(1);
});

test.each([
  ['api.read("users/owner/personalAccessTokens")', /must be a note/],
  ['api.read("memos/../users/owner/settings")', /must be a note/],
  ['api.read({ name: "memos/a/shares" })', /must be a note/],
  ['api.dayNote("../auth/me")', /must be a date/],
  ['api.create({ parent: "memos/a?x" })', /must be a note/],
  ['api.create({ visibility: "PUBLIC" })', /Unrecognized key: "visibility"/],
  ["api.update(params, { protected: true })", /Unrecognized key: "protected"/],
  ['api.update(params, { content: "x", etag: "stale" })', /etag is stale/],
  ["api.settings()", /api.settings is not a function. There are search, read/],
  ["api.read(params.note)", /note: is missing/],
])("%s is refused", async (call, message) => {
  const core = startCore();
  expect(await failureOf(core, `await ${call}`, (await core.create("note")).name)).toMatch(message);
});

test("a script has its author's permissions, and only its author runs it", async () => {
  const core = startCore();
  const other = core.user("other");
  const [secret, shared] = [await core.create("#x secret"), await core.create({ content: "#x", visibility: "PUBLIC" })];
  expect(await resultOf(other, 'return api.search("#x")')).toEqual([]);
  expect(await failureOf(other, "await api.read(params)", secret.name)).toMatch(/api.read/);
  expect(await failureOf(other, 'await api.update(params, { content: "" })', shared.name)).toMatch(/api.update/);
  await core.post(`${shared.name}/attributes`, { key: "readOnly" });
  expect(await failureOf(core, 'await api.update(params, { content: "" })', shared.name)).toMatch(/read-only/);
  const script = await other.create({ ...code("return 1"), visibility: "PUBLIC" });
  expect(await core.status("POST", `${script.name}:run`, {})).toBe(403);
  expect(await core.status("PATCH", `${script.name}/script`, { enabled: true })).toBe(403);
});

test("protected notes are out of reach, though they are unlocked", async () => {
  const core = await unlockedCore();
  const { note } = await markedNote(core, core.pass, { protected: true });
  await core.protect(await core.post("journal/2026-03-01"));
  const plain = await core.create("plain");
  await core.post(`${plain.name}/attributes`, { type: "RELATION", key: "about", value: note.name });
  const calls = [
    ...["read(note)", "update(note, { pinned: true })", 'label(note, "a")', 'file(note, "root")', "file(plain, note)"],
    ...["create({ parent: note })", 'dayNote("2026-03-01")'],
  ];
  const names = { note: note.name, plain: plain.name };
  for (const call of calls)
    expect(await failureOf(core, `const { note, plain } = params; await api.${call}`, names)).toMatch(
      /cannot reach protected/,
    );
  expect(await core.search(MARKER)).not.toEqual([]);
  const [found, all] = await resultOf(core, 'return [await api.search(params), await api.search("")]', MARKER);
  expect(found).toEqual([]);
  expect(all.map(({ name }) => name)).toContain(plain.name);
  expect(all.map(({ name }) => name)).not.toContain(note.name);
  expect(JSON.stringify(all)).not.toContain(MARKER);
});

test("what a script writes is synced, and the server runs nothing", async () => {
  const { laptop, server, agreed } = await pairWith();
  const script = await addScript(laptop, 'await api.create({ content: "#" + "made" })');
  await laptop.post(`${script.name}:run`);
  expect(await agreed((client) => client.search("#made"))).toEqual(["#made"]);
  for (const [method, path, body] of [
    ["POST", `${script.name}:run`, {}],
    ["PATCH", `${script.name}/script`, { enabled: true }],
    ["POST", "scripts:runDue"],
  ])
    expect((await server.send(method, path, body)).json.message).toMatch(/never run on a server/);
});

test("a widget has the same API, while it is enabled", async () => {
  const core = startCore();
  const widget = await core.create(code("<p>hello</p>", "html"));
  const call = (method, ...args) => core.send("POST", `${widget.name}:call`, { method, args });
  expect((await call("search")).json.message).toMatch(/cannot run/);
  await core.post(`${widget.name}/attributes`, { key: "widget", value: "panel" });
  expect((await call("create", { content: "#w" })).json.result.tags).toEqual(["w"]);
  expect((await call("constructor")).status).toBe(400);
  expect((await core.send("POST", `${widget.name}:run`, {})).json.message).toMatch(/Only JavaScript/);
  await core.patch(`${widget.name}/script`, { enabled: false });
  expect((await call("search")).json.details).toEqual([{ reason: "SCRIPT_DISABLED" }]);
});
