import { expect, test } from "vitest";
import { idOf } from "../../worker/contract/ids.ts";
import { PASSWORD } from "../api/support/client.ts";
import { allPages, startCore } from "../api/support/core.ts";

/** Each test makes the calls of one of Memos' real clients, in its order, and checks what that client depends on. */

const WHOLE_SECONDS = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/;
const FILE = { filename: "a b.png", type: "image/png", content: btoa("picture") };

/** A personal access token, on a server where someone else has notes too. */
async function connected() {
  const core = startCore();
  await core.create({ content: "someone else's #theirs", visibility: "PUBLIC" });
  const { token } = await core
    .user("kim")
    .post("users/kim/personalAccessTokens", { description: "app", expiresInDays: 0, currentPassword: PASSWORD });
  return { core, client: core.withToken(token), anonymous: core.withToken() };
}

async function moeMemos(extra) {
  const { client, anonymous } = await connected();
  expect(await anonymous.status("GET", "status")).toBe(404);
  expect((await anonymous.get("instance/profile")).version).toBe("0.29.1");
  const { user } = await client.get("auth/me");
  expect(user).toMatchObject({
    name: "users/kim",
    username: "kim",
    role: "USER",
    state: "NORMAL",
    createTime: expect.stringMatching(WHOLE_SECONDS),
  });
  expect((await client.get(`${user.name}/settings/GENERAL`)).generalSetting.memoVisibility).toBe("PRIVATE");
  const list = (state) =>
    client.get(
      `memos?pageSize=200&pageToken=&state=${state}&filter=${encodeURIComponent(`creator == "${user.name}"`)}`,
    );
  for (const state of ["NORMAL", "ARCHIVED"]) expect(await list(state)).toEqual({ memos: [], nextPageToken: "" });

  const file = await client.post("attachments", FILE);
  const fields = { content: "hello #phone", visibility: "PRIVATE", createTime: "2026-02-01T10:00:00.123Z", ...extra };
  const note = await client.post("memos", { ...fields, attachments: [{ name: file.name }] });
  expect(note).toMatchObject({ createTime: "2026-02-01T10:00:00Z", attachments: [{ size: "7", memo: note.name }] });
  const edit = { content: "edited #phone", pinned: true, updateTime: "2026-02-03T10:00:00Z" };
  expect(await client.patch(note.name, edit)).toMatchObject({ ...edit, attachments: { length: 1 } });
  expect((await client.get("attachments")).attachments).toMatchObject([
    { name: file.name, createTime: expect.stringMatching(WHOLE_SECONDS) },
  ]);
  expect((await client.get(user.name)).username).toBe("kim");
  expect(await (await client.fetch(`/file/${file.name}/${FILE.filename}`)).text()).toBe("picture");
  const explored = await client.filter('visibility in ["PUBLIC", "PROTECTED"]');
  return { client, note, list, explored };
}

test("Moe Memos for Android", async () => {
  const { client, note, list, explored } = await moeMemos();
  expect(explored).toEqual(["someone else's #theirs"]);
  await client.patch(note.name, { state: "ARCHIVED", updateTime: "2026-02-04T10:00:00Z" });
  expect((await list("ARCHIVED")).memos).toMatchObject([{ name: note.name }]);
  expect([await client.remove(note.name), (await list("ARCHIVED")).memos]).toEqual([{}, []]);
});

test("Moe Memos for iOS", async () => {
  const { client, note } = await moeMemos({ updateTime: "2026-02-02T10:00:00Z" });
  expect(note.updateTime).toBe("2026-02-02T10:00:00Z");
  expect(await client.get("users/kim:getStats")).toMatchObject({
    tagCount: { phone: 1 },
    memoCreatedTimestamps: ["2026-02-01T10:00:00Z"],
  });
  expect(await client.status("DELETE", note.name)).toBe(200);
});

test("the web clipper", async () => {
  const { core, client } = await connected();
  const headers = { Origin: "chrome-extension://clipper" };
  expect((await client.get("instance/profile", undefined, headers)).version).toMatch(/^0\.(2[6-9]|[3-9]\d)\.\d+$/);
  const { user } = await client.get("auth/me", undefined, headers);
  const { name } = await client.post("attachments", FILE, headers);
  const id = crypto.randomUUID();
  const clip = () =>
    client.send(
      "POST",
      `memos?memoId=${id}`,
      { content: "clipped", visibility: "PRIVATE", attachments: [{ name }] },
      headers,
    );
  core.pass(1);
  expect([(await clip()).json.name, (await clip()).status]).toEqual([`memos/${id}`, 409]);
  await client.get("auth/me", undefined, headers);
  const [newest] = (await client.get("memos?pageSize=20&orderBy=create_time desc", undefined, headers)).memos;
  expect(newest).toMatchObject({
    name: `memos/${id}`,
    creator: user.name,
    content: "clipped",
    visibility: "PRIVATE",
    createTime: expect.stringMatching(WHOLE_SECONDS),
  });
  expect((await client.fetch(`/memos/${id}`)).headers.get("Location")).toBe(`/#/memos/${id}`);
});

test("Obsidian sync", async () => {
  const { core, client } = await connected();
  for (let number = 0; number < 55; number++) await client.create(`note ${number}`).then(() => core.pass(1));
  await client.create({ content: "newest", attachments: [await client.post("attachments", FILE)] });
  expect((await client.fetch("memos?pageSize=50")).headers.get("Content-Type")).toMatch(/^application\/json/);
  const notes = await allPages(client, "memos?pageSize=50");
  expect([notes.length, notes.map(({ updateTime }) => updateTime)]).toEqual([
    57,
    notes
      .map(({ createTime }) => createTime)
      .sort()
      .reverse(),
  ]);
  const [{ name, filename }] = notes[0].attachments;
  expect(await (await client.fetch(`/file/${name}/${encodeURIComponent(filename)}`)).text()).toBe("picture");
});

test("Raycast", async () => {
  const { client } = await connected();
  const { user } = await client.get("auth/me");
  expect((await client.get(`memos?pageSize=20&state=NORMAL&parent=${user.name}`)).memos).toMatchObject([
    { tags: ["theirs"] },
  ]);
  const note = await client.post("memos", { content: "quick #idea", visibility: "PRIVATE" });
  const file = await client.post("attachments", FILE);
  expect(await client.patch(`${note.name}/attachments`, { name: note.name, attachments: [file] })).toEqual({});
  await client.patch(note.name, { state: "ARCHIVED" });
  expect(await client.get(note.name)).toMatchObject({
    state: "ARCHIVED",
    tags: ["idea"],
    attachments: [{ name: file.name }],
  });
  expect((await client.fetch(`/file/${file.name}/${FILE.filename}?thumbnail=1`)).status).toBe(200);
  expect([await client.remove(`${note.name}?openId=ignored`), await client.status("GET", note.name)]).toEqual([
    {},
    404,
  ]);
});

test("memos-mcp-js", async () => {
  const { client } = await connected();
  const { user } = await client.get("auth/me");
  const [theirs] = (await client.get("memos")).memos;
  const note = await client.post("memos", { content: "plan #trip/japan", visibility: "PRIVATE" });
  const patch = (fields) => client.patch(note.name, { ...fields, state: "STATE_UNSPECIFIED" });
  await patch({ pinned: true });
  expect(
    await client.filter(
      `creator_id == ${user.creatorId} && tag in ["trip"] && visibility == "PRIVATE" && pinned == true`,
    ),
  ).toEqual([note.content]);
  const relation = { memo: { name: note.name }, relatedMemo: { name: theirs.name }, type: "REFERENCE" };
  await client.patch(`${note.name}/relations`, { relations: [relation] });
  expect((await client.get(`${note.name}/relations`)).relations).toMatchObject([relation]);
  expect((await client.get(`${user.name}:getStats`)).tagCount).toEqual({ trip: 1, "trip/japan": 1 });
  await client.patch(note.name, { state: "ARCHIVED" });
  expect(await patch({ content: "still archived" })).toMatchObject({ state: "ARCHIVED", pinned: true });
  expect(await client.remove(`memos/${idOf(note.name)}`)).toEqual({});
});
