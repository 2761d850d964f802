import { describe, expect, test, vi } from "vitest";
import { contentsOf, hasMarker, MARKER, markedIn, markedNote, unlockedCore } from "../support/vault.ts";

const idOf = ({ name }) => name.split("/")[1];

test("a note reads the same while it is protected and once it is not", async () => {
  const core = await unlockedCore();
  const parts = await markedNote(core, core.pass);
  const plain = await contentsOf(core, parts);
  expect(await core.protect(parts.note)).toMatchObject({ protected: true, attachments: [{ protected: true }] });
  expect(await contentsOf(core, parts)).toEqual(plain);
  await core.lock();
  await core.unlock();
  expect(await contentsOf(core, parts)).toEqual(plain);
  expect(await core.post(`${parts.note.name}:unprotect`)).toEqual({ noteCount: 3 });
  await core.lock();
  expect(await contentsOf(core, parts)).toEqual(plain);
  expect(await core.search(MARKER)).toHaveLength(2);
  expect(core.reported).toEqual([]);
});

describe("locked", () => {
  async function lockedCore() {
    const core = await unlockedCore();
    const parts = await markedNote(core, core.pass, { protected: true });
    const plain = await core.create(`See [it](${parts.note.name})`);
    await core.post(`${plain.name}/attributes`, { type: "RELATION", key: "about", value: parts.note.name });
    const [revision] = (await core.get(`${parts.note.name}/revisions`)).revisions;
    await core.lock();
    return { core, ...parts, plain, revision };
  }

  test("no route gives any of its content", async () => {
    const { core, note, child, file, plain } = await lockedCore();
    const ids = [note, child, file, plain].map(idOf);
    const paths = core.app.routes
      .filter(({ method }) => method === "GET")
      .map(({ path }) => path.replace("{username}", "owner"));
    for (const path of new Set(paths.flatMap((path) => ids.map((id) => path.replace("{id}", id))))) {
      const response = await core.fetch(`${path}?q=&thumbnail=true`);
      expect([path, hasMarker(await response.arrayBuffer()), response.status === 500]).toEqual([path, false, false]);
    }
    const blank = { title: "", content: "", tags: [], attachments: [], attributes: [], snippet: "" };
    expect(await core.get(note.name)).toMatchObject({ ...blank, protected: true, locked: true, hasChildren: true });
    expect((await core.get(plain.name)).attributes[0].target).toEqual({ name: note.name, label: "", locked: true });
    expect(await core.search(MARKER)).toEqual([]);
  });

  test("every write to its content is refused", async () => {
    const { core, note, child, file, plain, revision } = await lockedCore();
    const before = core.database.bytes();
    for (const request of [
      ...[
        { content: "" },
        { title: "x" },
        { frontMatter: "" },
        { type: "CODE" },
        { attachments: [] },
        { protected: false },
      ].map((body) => ["PATCH", note.name, body]),
      ["PATCH", `${note.name}?updateMask=location`, {}],
      ["POST", `${note.name}:setTask`, { index: 0, checked: true }],
      ["POST", `${note.name}/attributes`, { key: "a" }],
      ["POST", `${note.name}/attributes:set`, { key: "a", values: [] }],
      ["DELETE", note.attributes[0].name],
      ["PATCH", `${note.name}/attachments`, {}],
      ["PATCH", `${note.name}/relations`, {}],
      ["POST", `${revision.name}:restore`],
      ["POST", `${child.name}:duplicate`, {}],
      ["POST", `${note.name}:unprotect`],
      ["POST", `${note.name}/comments`, { content: "x" }],
      ["POST", `memos?fileUnder=${note.name}`, { content: "x" }],
      ["POST", `memos?template=${note.name}`, {}],
      ["POST", `${plain.name}/placements`, { parent: note.name }],
      ["PATCH", plain.name, { protected: true }],
      ["PATCH", file.name, { filename: "x.txt" }],
      ["POST", "attachments", { filename: "x.txt", memo: note.name }],
    ]) {
      expect([request, await core.reason(...request)]).toEqual([request, "VAULT_LOCKED"]);
    }
    expect(await core.post("memos:batch", { names: [note.name], action: "ADD_TAG", tag: "x" })).toEqual({ names: [] });
    expect(Buffer.compare(before, core.database.bytes())).toBe(0);
  });

  test("it can still be pinned, moved and deleted, and is whole afterwards", async () => {
    const { core, note, child } = await lockedCore();
    await core.patch(note.name, { pinned: true, state: "ARCHIVED" });
    await core.patch(child.placements[0].name, { parent: "root" });
    await core.remove(note.name);
    await core.post(`${note.name}:undelete`);
    core.sql.run("UPDATE meta SET value = 'older' WHERE key = 'derivedVersion'");
    await core.finishChores();
    await core.unlock();
    const { title, content, attributes, attachments } = note;
    expect(await core.get(note.name)).toMatchObject({ title, content, attributes, attachments, pinned: true });
  });
});

test("unlocked, protected notes are found, linked and sorted like others, from memory alone", async () => {
  const core = await unlockedCore();
  core.fill(Array.from({ length: 520 }, (_, index) => `filler ${index}`));
  const old = { createTime: "2020-01-01T00:00:00Z" };
  const shelf = await core.post("memos?fileUnder=root", { title: `Shelf ${MARKER}`, protected: true, ...old });
  const plain = await core.create({ title: "Plain", content: "a walrus #zoo", ...old });
  const [first, second] = [
    await core.post(`memos?fileUnder=${shelf.name}`, {
      title: "B",
      content: `Walrus ${MARKER} #zoo [[Plain]]\n- [ ] feed`,
      ...old,
    }),
    await core.post(`memos?fileUnder=${shelf.name}`, { title: "A", content: `[[Shelf ${MARKER}]]`, ...old }),
  ];
  await core.post(`${first.name}/attributes`, { key: "rank", value: "1" });
  await core.post(`${second.name}/attributes`, { key: "rank", value: "2" });
  await core.post(`${shelf.name}/attributes`, { key: "room", value: MARKER, inheritable: true });
  await core.upload("herring.txt", "x", { memo: second.name });
  await core.lock();
  await core.unlock();

  const titles = async (path) => (await core.get(path)).memos.map(({ title }) => title);
  const found = (q) => titles(`search?q=${encodeURIComponent(q)}`).then((all) => all.sort());
  expect(await found("walrus")).toEqual(["B", "Plain"]);
  expect(await found("#zoo has:todo")).toEqual(["B"]);
  expect(await found("herring")).toEqual(["A"]);
  expect(await found("#rank>1")).toEqual(["A"]);
  expect(await found(`#room=${MARKER}`)).toEqual(["A", "B", shelf.title]);
  expect(await core.filter('content.contains("feed")')).toEqual([first.content]);
  expect(await core.tagCounts()).toEqual({ zoo: 2 });
  expect(await titles(`${shelf.name}/children?sortBy=title`)).toEqual(["A", "B"]);
  expect(await titles(`${shelf.name}/children?sortBy=%23rank&descending=true`)).toEqual(["A", "B"]);
  expect((await core.get(`collection:groups?parent=${shelf.name}&groupBy=rank`)).groups).toEqual(["1", "2"]);
  expect((await core.get(`${plain.name}/backlinks`)).backlinks).toMatchObject([{ label: "B" }]);
  expect((await core.get(`${shelf.name}/backlinks`)).backlinks).toMatchObject([{ label: "A" }]);
  expect(await markedIn(core)).toEqual([]);
  await core.lock();
  expect([await found("walrus"), await core.tagCounts()]).toEqual([["Plain"], { zoo: 1 }]);
});

test("with many notes, a request gets those that it needs while the rest are decrypted", async () => {
  const core = await unlockedCore();
  const notes = [];
  for (let count = 0; count < 260; count++) notes.push(await core.secret(`entry ${count} #t${count % 2}`));
  for (const [read, expected] of [
    [() => core.get(notes[0].name), notes[0]],
    [() => core.tagCounts(), { t0: 130, t1: 130 }],
    [() => core.search('"entry 7 "'), expect.arrayContaining([notes[7].content])],
    [() => core.patch(notes[1].name, { title: "One" }).then(({ content }) => content), notes[1].content],
  ]) {
    await core.lock();
    expect((await core.unlock()).isOpening).toBe(true);
    expect(await read()).toEqual(expected);
  }
  await core.finishChores();
  expect([(await core.get("vault")).isOpening, core.reported]).toEqual([false, []]);
});

test("what joins a protected note becomes protected, and private", async () => {
  const core = await unlockedCore();
  const top = await core.secret({ title: "Top" });
  const moved = await core.post("memos?fileUnder=root", { content: `moved ${MARKER}`, visibility: "PUBLIC" });
  const below = await core.post(`memos?fileUnder=${moved.name}`, { content: `below ${MARKER}` });
  await core.remove(below.name);
  await core.patch(moved.placements[0].name, { parent: top.name });
  expect(await core.get(moved.name)).toMatchObject({ protected: true, visibility: "PRIVATE" });

  const loose = await core.upload(`${MARKER}.png`, MARKER);
  await core.patch(top.name, { content: `![](/file/${loose.name})` });
  const copy = await core.post(`${top.name}:duplicate`, {});
  expect(await (await core.fetch(`/file/${copy.attachments[0].name}`)).text()).toBe(MARKER);
  expect(await core.post(`memos?template=${moved.name}`, {})).toMatchObject({
    protected: true,
    content: moved.content,
  });
  await core.finishChores();
  expect(await markedIn(core)).toEqual([]);

  expect(await core.reason("PATCH", moved.name, { protected: false })).toMatch(/filed under a protected note/);
  expect(await core.reason("PATCH", top.name, { visibility: "PUBLIC" })).toMatch(/cannot be shared/);
  expect(await core.reason("POST", "memos", { protected: true, visibility: "PROTECTED" })).toMatch(/cannot be shared/);
  expect((await core.patch(top.name, { protected: false })).attachments[0]).not.toHaveProperty("protected");
  expect((await core.get(moved.name)).protected).toBe(true);
});

test("unprotecting a subtree leaves what another protected note holds", async () => {
  const core = await unlockedCore();
  const [top, other] = [await core.secret("top"), await core.secret("other")];
  const under = (parent) => core.post(`memos?fileUnder=${parent.name}`, { content: "x" });
  const [left, shared] = [await under(top), await under(top)];
  const [deep, diamond] = [await under(left), await under(top)];
  await core.post(`${shared.name}/placements`, { parent: other.name });
  await core.post(`${diamond.name}/placements`, { parent: deep.name });
  expect(await core.post(`${top.name}:unprotect`)).toEqual({ noteCount: 4 });
  expect(
    (await core.get("memos")).memos
      .filter((note) => note.protected)
      .map(idOf)
      .sort(),
  ).toEqual([other, shared].map(idOf).sort());
});

test("a protected journal makes protected days, and finds them while locked", async () => {
  const core = await unlockedCore();
  const first = await core.post("journal/2026-03-01", {});
  await core.protect((await core.get(`${first.name}/paths`)).paths[0].ancestors[0]);
  const second = await core.post("journal/2026-03-02", {});
  expect([(await core.get(first.name)).protected, second.protected, second.title]).toEqual([true, true, "2026-03-02"]);
  await core.lock();
  expect(await core.post("journal/2026-03-02", {})).toMatchObject({ name: second.name, locked: true });
  expect(await core.reason("POST", "journal/2026-03-03", {})).toBe("VAULT_LOCKED");
});

test("a protected title or tag is not written into what is stored in the clear", async () => {
  const core = await unlockedCore();
  const secret = await core.secret({ title: "Old name", content: `#${MARKER}` });
  const [plain, hidden] = [await core.create("[[Old name]]"), await core.secret("[[Old name]]")];
  await core.patch(secret.name, { title: MARKER }, { "Idempotency-Key": "rename" });
  expect([(await core.get(plain.name)).content, (await core.get(hidden.name)).content]).toEqual([
    "[[Old name]]",
    `[[${MARKER}]]`,
  ]);
  expect((await core.post("links:resolve", { targets: ["Old name"] })).names).toEqual([secret.name]);
  expect((await core.get(`links:suggest?q=${MARKER}`)).notes[0]).toMatchObject({ label: MARKER, target: secret.name });
  expect(await core.reason("POST", "tags:rename", { from: MARKER, to: "x" })).toMatch(/Only protected notes/);
  expect(await markedIn(core)).toEqual([]);
  expect(core.sql.all("SELECT request FROM receipts")).toEqual([{ request: `PATCH /api/v1/${secret.name} ` }]);
});

test("writes that overlap, or meet a lock, are each done once or refused", async () => {
  const core = await unlockedCore();
  const note = await core.secret("text");
  const label = (count) => core.send("POST", `${note.name}/attributes`, { key: `k${count}` });
  await Promise.all([0, 1, 2, 3, 4, 5].map(label));
  const [late, plain] = await Promise.all([label(6), core.send("POST", "memos", { content: "plain" }), core.lock()]);
  await core.unlock();
  expect((await core.get(note.name)).attributes).toHaveLength(late.status === 200 ? 7 : 6);
  expect([plain.status, await core.search("plain"), core.reported]).toEqual([200, ["plain"], []]);
});

describe("damage", () => {
  test("a changed ciphertext is told, stays as it is, and gives way to a revision", async () => {
    const core = await unlockedCore();
    const note = await core.secret("first");
    await core.patch(note.name, { content: "second" });
    await core.lock();
    core.sql.run("UPDATE note_envelopes SET envelope = substr(envelope, 1, 50) || 'AAAAAAAA' || substr(envelope, 59)");
    await core.unlock();
    const before = core.database.bytes();
    for (const request of [
      ["GET", note.name],
      ["PATCH", note.name, { content: "x" }],
      ["PATCH", note.name, { protected: false }],
    ]) {
      expect(await core.reason(...request)).toBe("CIPHERTEXT_DAMAGED");
    }
    expect((await core.get("memos")).memos).toMatchObject([{ content: "", locked: true, damaged: true }]);
    expect(Buffer.compare(before, core.database.bytes())).toBe(0);
    const [revision] = (await core.get(`${note.name}/revisions`)).revisions;
    expect((await core.post(`${revision.name}:restore`)).content).toBe("first");
  });

  test.each([
    ["as it is", (envelope) => envelope],
    ["with a claim to have been renamed", (envelope, from) => `${envelope}${from}:salt`],
  ])("one note's ciphertext does not open as another's, %s", async (_, forge) => {
    const core = await unlockedCore();
    const [one, other] = [await core.secret("one"), await core.secret("other")];
    await core.lock();
    const { envelope } = core.sql.get("SELECT envelope FROM note_envelopes ORDER BY note_id");
    core.sql.run("UPDATE note_envelopes SET envelope = ? WHERE envelope != ?", [forge(envelope, idOf(one)), envelope]);
    await core.unlock();
    expect(await core.reason("GET", other.name)).toBe("CIPHERTEXT_DAMAGED");
  });
});

test("saves share one step of merging the search index, while unlocked too", async () => {
  const core = await unlockedCore();
  await core.lock();
  const run = vi.spyOn(core.sql, "run");
  await core.unlock();
  for (let count = 0; count < 10; count++) await core.create("plain");
  expect(run.mock.calls.filter(([statement]) => statement.includes("'merge'"))).toHaveLength(1);
});
