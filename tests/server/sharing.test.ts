import { parseFeed } from "htmlparser2";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { idOf } from "../../worker/contract/ids.ts";
import { startCore } from "../api/support/core.ts";

const OPEN = { server: { instanceUrl: "https://notes.test" } };
const HOSTILE = `<script>alert(1)</script>\n\n[x](javascript:alert(1)) <img src=x onerror=alert(1)> ![" onload="alert(1)](https://a.test/"b) \0 ]]>`;

async function visit(core, path, headers) {
  const response = await core.withToken().fetch(path, { headers });
  return { status: response.status, headers: response.headers, text: await response.text() };
}

describe("a share link", () => {
  test("opens one private note and its files, until it expires, is revoked, or the note is put away", async () => {
    const core = startCore();
    const [file, other] = [await core.upload("plan.txt"), await core.upload("other.txt")];
    const note = await core.create({ content: "The **plan**", attachments: [file] });
    const child = await core.post(`memos?fileUnder=${note.name}`, { content: "child" });
    await core.post(`${note.name}/comments`, { content: "aside" });
    const brief = await core.post(`${note.name}/shares`, { expireTime: "2026-03-04T06:00:00Z" });
    const lasting = await core.post(`${note.name}/shares`, {});
    const token = idOf(brief.name);
    const statuses = (...paths) => Promise.all(paths.map(async (path) => (await visit(core, path)).status));
    const page = await visit(core, `/memos/shares/${token}`);
    expect(page.text).toMatch(/The <strong>plan<\/strong>.*plan.txt\?share_token=/s);
    expect([/child|aside/.test(page.text), page.headers.get("X-Robots-Tag")]).toEqual([false, "noindex"]);
    expect(await core.withToken().get(`shares/${token}/memo`)).toMatchObject({
      content: "The **plan**",
      relations: [],
      commentCount: 0,
    });
    const paths = [`/file/${file.name}`, `/file/${other.name}`, child.name, "memos", "users/owner"];
    expect(await statuses(...paths.map((path) => `${path}?share_token=${token}`))).toEqual([200, 401, 401, 401, 401]);
    core.pass(3600);
    const both = () => statuses(`shares/${token}/memo`, `/memos/shares/${idOf(lasting.name)}`);
    expect(await both()).toEqual([404, 200]);
    await core.patch(note.name, { state: "ARCHIVED" });
    expect(await both()).toEqual([404, 404]);
    await core.patch(note.name, { state: "NORMAL" });
    await core.remove(lasting.name);
    expect([await both(), (await core.get(`${note.name}/shares`)).memoShares]).toEqual([[404, 404], [brief]]);
  });

  test("to a subtree opens what is below, and nothing above or beside", async () => {
    const core = startCore();
    const add = (title, parent, more) => core.post(`memos?fileUnder=${parent?.name ?? "root"}`, { title, ...more });
    const top = await add("Above");
    const book = await add("Book", top, { content: "[[Verse]] [[Beside]]" });
    const [beside, chapter, old] = [
      await add("Beside", top),
      await add("Chapter", book),
      await add("Old", book, { state: "ARCHIVED" }),
    ];
    const [verse, underOld] = [await add("Verse", chapter), await add("Under old", old)];
    const base = `/memos/shares/${idOf((await core.post(`${book.name}/shares`, { subtree: true })).name)}`;
    const links = async (path) =>
      Array.from((await visit(core, path)).text.matchAll(/shares[^>]*>(\w+)<\/a>/g), ([, label]) => label);
    expect([await links(base), await links(`${base}/${idOf(verse.name)}`)]).toEqual([
      ["Verse", "Chapter"],
      ["Book", "Chapter"],
    ]);
    for (const { name } of [top, beside, old, underOld])
      expect((await visit(core, `${base}/${idOf(name)}`)).status).toBe(404);
  });
});

test("public pages need no script and run none, and send other visitors to the app", async () => {
  const core = startCore(OPEN);
  await core.patch("users/owner", { displayName: "<b>Ann</b>" });
  const note = await core.create({
    title: "</title><script>",
    content: `- [x] done\n\n| a |\n|---|\n| b |\n\n${HOSTILE}`,
    visibility: "PUBLIC",
  });
  const team = await core.create({ content: "for the team", visibility: "PROTECTED" });
  await core.user("kim").post(`${note.name}/comments`, { content: "a comment" });
  for (const path of [`/${note.name}`, "/explore", "/u/owner"]) {
    const { text, headers } = await visit(core, path);
    expect(text).toMatch(/&lt;b&gt;Ann.*<li class="task">☑ .*<td>b<\/td>/s);
    expect(text).not.toMatch(/<script|<b>|javascript:|"\s*on\w+="|<img src=x|for the team/);
    expect(headers.get("Content-Security-Policy")).toContain("default-src 'none'");
  }
  expect((await visit(core, `/${note.name}`)).text).toContain("a comment");
  expect((await visit(core, `/${team.name}`)).headers.get("Location")).toBe(`/#/${team.name}`);
  await core.patch("instance/settings/GENERAL", { generalSetting: { publicAccess: false } });
  await core.patch("instance/settings/GENERAL", { generalSetting: { customProfile: { title: "Ours" } } });
  const statuses = await Promise.all(
    [`/${note.name}`, "/explore", "/explore/rss.xml", note.name].map(async (path) => (await visit(core, path)).status),
  );
  expect(statuses).toEqual([302, 302, 404, 401]);
});

test("RSS has the public notes, with HTML bodies and an enclosure", async () => {
  const core = startCore(OPEN);
  const note = await core.create({
    content: `# Tea & cake\n\n${HOSTILE}`,
    visibility: "PUBLIC",
    attachments: [await core.upload("a b.mp3")],
  });
  await core.create({ content: "hidden", visibility: "PROTECTED" });
  await core.user("kim").create({ content: "by Kim", visibility: "PUBLIC" });
  const feed = await visit(core, "/u/owner/rss.xml");
  const { items } = parseFeed(feed.text);
  expect(items).toMatchObject([
    {
      title: "Tea & cake",
      link: `https://notes.test/${note.name}`,
      description: expect.stringContaining("<h2>Tea &amp; cake</h2>"),
    },
  ]);
  expect(feed.text).toMatch(
    /<enclosure url="https:\/\/notes.test\/file\/\S+\/a%20b.mp3" length="7" type="audio\/mpeg"/,
  );
  expect(feed.text).not.toContain("\0");
  expect(parseFeed((await visit(core, "/explore/rss.xml")).text).items).toHaveLength(2);
  expect((await visit(core, "/u/owner/rss.xml", { "If-None-Match": feed.headers.get("ETag") })).status).toBe(304);
});

test("a thumbnail is upright, and fits 600 px", async () => {
  const core = startCore();
  const photo = await sharp({ create: { width: 1200, height: 800, channels: 3, background: "teal" } })
    .withMetadata({ orientation: 6 })
    .jpeg()
    .toBuffer();
  const thumbnail = async (name, bytes) =>
    (await core.fetch(`/file/${(await core.upload(name, bytes)).name}?thumbnail=true`)).arrayBuffer();
  expect(await sharp(await thumbnail("a.jpg", photo)).metadata()).toMatchObject({
    format: "jpeg",
    width: 400,
    height: 600,
  });
  expect(Buffer.from(await thumbnail("broken.jpg", "no picture")).toString()).toBe("no picture");
});
