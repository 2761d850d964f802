import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { allPages, startCore } from "../support/core.ts";
import { forAll } from "../support/property.ts";
import { exportZip, fileText, fillWithEverything, importFile, importFolder, notesOf } from "../support/transfer.ts";
import { outline } from "../support/tree.ts";

function team() {
  const core = startCore();
  const [ann, kim] = ["ann", "kim"].map((name) => core.user(name));
  const share = (content) => ann.create({ content, visibility: "PROTECTED" });
  const inbox = async (client, name) => (await client.get(`users/${name}/notifications`)).notifications;
  return { core, ann, kim, share, inbox };
}

test("a list has one's own notes and the shared ones, each once and in order, page by page", () => {
  const note = fc.record({
    author: fc.constantFrom("ann", "kim"),
    visibility: fc.constantFrom("PRIVATE", "PROTECTED", "PUBLIC"),
    pinned: fc.boolean(),
    day: fc.integer({ min: 1, max: 4 }),
  });
  return forAll(
    [fc.array(note, { maxLength: 12 })],
    async (notes) => {
      const people = team();
      for (const [index, { author, day, ...fields }] of notes.entries()) {
        await people[author].create({ ...fields, content: `${index}`, createTime: `2026-01-0${day}T00:00:00Z` });
      }
      const sorted = notes
        .map((note, index) => ({ ...note, index }))
        .sort((a, b) => b.pinned - a.pinned || b.day - a.day || b.index - a.index);
      const isShared = ({ visibility }) => visibility !== "PRIVATE";
      for (const [query, isListed] of [
        ["", (note) => note.author === "kim" || isShared(note)],
        ["scope=OWN", ({ author }) => author === "kim"],
        ["scope=SHARED", isShared],
        ['filter=creator=="users/ann"', (note) => note.author === "ann" && isShared(note)],
      ]) {
        const listed = await allPages(people.kim, `memos?pageSize=2&orderBy=pinned,create_time&${query}`);
        expect(listed.map(({ content }) => Number(content))).toEqual(sorted.filter(isListed).map(({ index }) => index));
      }
    },
    20,
  );
});

describe("comments", () => {
  test("follow their note, and stay out of lists and counts", async () => {
    const { ann, kim, share } = team();
    const note = await share("question");
    const first = await kim.post(`${note.name}/comments`, { content: "first #tag", visibility: "PUBLIC" });
    await ann.post(`${first.name}/comments`, { content: "answer" });
    expect(first).toMatchObject({
      parent: note.name,
      visibility: "PROTECTED",
      relations: [{ type: "COMMENT", relatedMemo: { name: note.name } }],
    });
    expect([await kim.contents(`${note.name}/comments`), (await kim.get(note.name)).commentCount]).toEqual([
      ["answer", "first #tag"],
      2,
    ]);
    expect([await kim.contents("memos"), await kim.tagCounts()]).toEqual([["question"], {}]);
    await ann.patch(note.name, { visibility: "PRIVATE" });
    expect([await kim.status("GET", first.name), (await ann.get(first.name)).visibility]).toEqual([403, "PRIVATE"]);
  });

  test("go to their author's trash when the note is erased", async () => {
    const { ann, kim, share } = team();
    const note = await share("question");
    const comment = await kim.post(`${note.name}/comments`, { content: "a long answer #kept" });
    await ann.remove(`${note.name}?erase=true`);
    await kim.post(`${comment.name}:undelete`);
    expect([await kim.contents("memos"), await kim.tagCounts(), await ann.contents("memos")]).toEqual([
      ["a long answer #kept"],
      { kept: 1 },
      [],
    ]);
  });
});

test("a reaction is given once, and taken back by its giver or an admin", async () => {
  const { core, ann, kim, share } = team();
  const note = await share("news");
  const react = () => kim.post(`${note.name}/reactions`, { reaction: { content_id: note.name, reaction_type: "👍" } });
  const reaction = await react();
  expect([await react(), (await ann.get(note.name)).reactions]).toEqual([reaction, [reaction]]);
  expect(reaction).toMatchObject({ creator: "users/kim", contentId: note.name, reactionType: "👍" });
  expect([await ann.status("DELETE", reaction.name), await core.status("DELETE", reaction.name)]).toEqual([403, 200]);
});

describe("a mention", () => {
  test.each(["`@kim`", "```\n@kim\n```", "kim@kim.org", "[see @kim](https://a.org)", "re-@kim", "@kim-", "@ann"])(
    "in %j notifies no one",
    async (text) => {
      const { ann, kim, share, inbox } = team();
      await share(text);
      expect([await inbox(kim, "kim"), await inbox(ann, "ann")]).toEqual([[], []]);
    },
  );

  test("ignores case, and notifies once for several spellings", async () => {
    const { kim, share, inbox } = team();
    await share("@Kim and @KIM");
    expect(await inbox(kim, "kim")).toHaveLength(1);
  });

  test("notifies once, when its user is newly named and can read the note", async () => {
    const { ann, kim, inbox } = team();
    const note = await ann.create("ask @kim and @kim");
    expect(await inbox(kim, "kim")).toEqual([]);
    await ann.patch(note.name, { visibility: "PROTECTED" });
    const [notification] = await inbox(kim, "kim");
    expect(notification).toMatchObject({
      type: "MEMO_MENTION",
      status: "UNREAD",
      sender: "users/ann",
      memoMention: { memo: note.name },
    });
    await kim.patch(notification.name, { status: "ARCHIVED" });
    await ann.patch(note.name, { content: "do ask @kim" });
    expect(await kim.get("users/kim/notifications")).toMatchObject({
      notifications: [{ status: "ARCHIVED" }],
      unreadCount: 0,
    });
    await ann.patch(note.name, { visibility: "PRIVATE" });
    expect(await inbox(kim, "kim")).toEqual([]);
  });

  test("of a note's author in a comment is one notification, for good", async () => {
    const { ann, kim, share, inbox } = team();
    const note = await share("question");
    const comment = await kim.post(`${note.name}/comments`, { content: "well @ann" });
    const notifications = await inbox(ann, "ann");
    expect(notifications).toMatchObject([
      { type: "MEMO_COMMENT", memoComment: { relatedMemo: note.name, relatedMemoSnippet: "question" } },
    ]);
    await ann.patch(note.name, { title: "Lunch" });
    expect(await inbox(ann, "ann")).toMatchObject([{ memoComment: { relatedMemoSnippet: "Lunch" } }]);
    await ann.remove(notifications[0].name);
    for (const content of ["well", "well @ann"]) await kim.patch(comment.name, { content });
    await ann.post(`${note.name}/comments`, { content: "my own" });
    expect(await inbox(ann, "ann")).toEqual([]);
  });

  test("is completed by the best match, and then by who is in the conversation", async () => {
    const { core, ann, share } = team();
    const note = await share("question");
    for (const name of ["akim", "kimberly", "gone-kim"]) core.user(name);
    await core.user("zoe").patch("users/zoe", { displayName: "Zoë Kimura" });
    await core.patch("users/gone-kim", { state: "ARCHIVED" });
    await core.user("kimberly").post(`${note.name}/comments`, { content: "hi" });
    const suggest = async (query) => (await ann.get(`users:suggest?${query}`)).users.map(({ username }) => username);
    expect(await suggest("q=kim")).toEqual(["kim", "kimberly", "zoe", "akim"]);
    expect(await suggest(`q=ki&memo=${note.name}`)).toEqual(["kimberly", "kim", "zoe", "akim"]);
  });
});

test("an admin may edit and trash a shared note, but not what is private below it", async () => {
  const { core, ann, share } = team();
  const note = await share("rude");
  await ann.post(`memos?fileUnder=${note.name}`, { content: "private child" });
  expect((await core.patch(note.name, { content: "polite" })).creator).toBe("users/ann");
  await core.remove(note.name);
  expect([await ann.contents("memos"), await ann.contents("memos?state=DELETED")]).toEqual([
    ["private child"],
    ["polite"],
  ]);
});

test("two people can import the same files, and each gets their own", async () => {
  const { core, ann, kim } = team();
  const vault = { "Trips/Kyoto.md": "![[map.png]] [[Home]]", "Home.md": "home", "map.png": "the map" };
  for (const client of [ann, kim, kim]) await importFolder(client, vault);
  const notes = await notesOf(kim);
  const [, address] = /\((.*?)\)/.exec(notes.find(({ title }) => title === "Kyoto").content);
  expect([notes.length, await fileText(kim, `/${address.replace(/^\//, "")}`), await outline(kim)]).toEqual([
    2,
    "the map",
    await outline(ann),
  ]);

  await fillWithEverything(core);
  const [zip, lee] = [await exportZip(core), core.user("lee")];
  expect([await importFile(lee, zip), await importFile(lee, zip)]).toMatchObject([
    { skipped: [] },
    { notes: 0, attachments: 0 },
  ]);
  expect(await outline(lee)).toEqual(await outline(core));
  const trip = (await lee.get("search?q=Second&scope=OWN")).memos[0];
  expect(trip).toMatchObject({
    creator: "users/lee",
    commentCount: 1,
    attachments: { length: 2 },
    reactions: [{ creator: "users/lee" }],
  });
});
