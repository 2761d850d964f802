import { strFromU8 } from "fflate";
import { describe, expect, test } from "vitest";
import { ON_SERVER, startCore } from "../support/core.ts";
import { filesOf, finished, startImport } from "../support/transfer.ts";
import { REQUESTS } from "./requests.ts";

const LEVELS = ["PRIVATE", "PROTECTED", "PUBLIC"];
/** Every text of a note, of its history and of its files has the word of its level. */
const word = (level) => `${level.toLowerCase()}word`;
const NEVER_SHARED = ["historyword", "archivedword", "trashedword", "looseword", "inheritedword", "author@example.org"];

const MAY_READ = {
  anonymous: ["PUBLIC"],
  stranger: ["PROTECTED", "PUBLIC"],
  admin: ["PROTECTED", "PUBLIC"],
  author: LEVELS,
};

/** One note of each level, with one of everything, and each tied to the others in every way that there is. */
async function world(role) {
  const core = startCore({ server: { instanceUrl: "https://notes.test" }, thumbnail: async (image) => image });
  const [author, stranger, admin] = [core.user("author"), core.user("stranger"), core.user("owner")];
  await author.patch("users/author", {
    email: "author@example.org",
    avatarUrl: `data:image/png;base64,${btoa("face")}`,
  });
  const notes = {};
  for (const level of LEVELS) {
    const w = word(level);
    const file = await author.upload(`${w}.png`, w);
    const note = await author.create({ title: w, content: "historyword", visibility: level, attachments: [file] });
    core.pass(3600);
    await author.patch(note.name, { content: `${w} kindred xylophone #${w} @stranger\n\n- [ ] ${w}` });
    const attribute = await author.post(`${note.name}/attributes`, { key: w, value: w });
    await author.post(`${note.name}/attributes`, { key: "status", value: w });
    const placement = await author.post(`${note.name}/placements`, { parent: "root", prefix: w });
    const comment = await author.post(`${note.name}/comments`, { content: `about ${w} @stranger` });
    const reaction = await author.post(`${note.name}/reactions`, { reaction: { reactionType: w } });
    const [revision] = (await author.get(`${note.name}/revisions`)).revisions;
    const share = ON_SERVER && (await author.post(`${note.name}/shares`, {}));
    notes[level] = { note, file, attribute, placement, comment, reaction, revision, share };
  }
  const [secret, team, open] = LEVELS.map((level) => notes[level].note.name);
  for (const [from, to] of [
    [secret, open],
    [open, secret],
    [team, open],
    [open, team],
  ]) {
    await author.post(`${from}/attributes`, { type: "RELATION", key: "template", value: to });
  }
  await author.post(`${secret}/attributes`, { key: "inheritedword", value: "inheritedword", inheritable: true });
  await author.post(`${open}/placements`, { parent: secret });
  await author.post(`${team}/placements`, { parent: open });
  await author.post(`memos?fileUnder=${open}`, { content: `${word("PRIVATE")} child of [[${word("PUBLIC")}]]` });
  await author.create({ content: "archivedword kindred", visibility: "PUBLIC", state: "ARCHIVED" });
  await author.remove((await author.create({ content: "trashedword kindred", visibility: "PUBLIC" })).name);
  await author.upload("looseword.txt");
  const own = {
    view: await author.post("users/author/views", { title: "looseword", filter: "pinned" }),
    job: await author.post("tags:rename", { from: "none", to: "other" }),
    import: await finished(author, await startImport(author, "looseword", "looseword.md")),
    export: await author.post("exports", {}),
    webhook: ON_SERVER && (await author.post("users/author/webhooks", { url: "http://127.0.0.1:9/looseword" })),
  };
  // On a device, a request with no token is anonymous once the profile has signed out.
  if (!ON_SERVER) await core.post("auth/signout");
  return { core, notes, own, author, client: { anonymous: core.withToken(), stranger, admin, author }[role] };
}

const keyOf = ({ method, path }) => `${method} ${path.replace("/api/v1/", "")}`;

async function textOf(response) {
  if (response.headers.get("Content-Type") === "text/event-stream") return response.body.cancel().then(() => "");
  const bytes = new Uint8Array(await response.arrayBuffer());
  const parts =
    response.headers.get("Content-Type") === "application/zip" ? Object.entries(filesOf(bytes)) : [["", bytes]];
  return [...response.headers.values(), ...parts.flatMap(([path, content]) => [path, strFromU8(content)])].join(" ");
}

/** What the author has, for seeing whether a stranger changed it. Others may add comments and reactions. */
const holdingsOf = async (author, levels) =>
  JSON.stringify([
    ...(
      await Promise.all(["NORMAL", "ARCHIVED", "DELETED"].map((state) => author.get(`memos?scope=OWN&state=${state}`)))
    )
      .flatMap(({ memos }) => memos.filter(({ visibility }) => levels.includes(visibility)))
      .map(({ name, state, content, title, visibility, attachments }) => ({
        name,
        state,
        content,
        title,
        visibility,
        attachments,
      })),
    levels.length > 1 &&
      (await Promise.all(
        ["users/author/views", "attachments", "auth/me", "attributeKeys"].map((path) => author.get(path)),
      )),
  ]);

test("the walk knows every route", () => {
  const keys = startCore().app.routes.map(keyOf);
  expect(keys.filter((key) => !Object.hasOwn(REQUESTS, key))).toEqual([]);
});

describe.each(Object.keys(MAY_READ))("%s", (role) => {
  const mayRead = role === "anonymous" && !ON_SERVER ? [] : MAY_READ[role];

  test("is shown all that they may read, and nothing else, by every route", async () => {
    const { core, notes, own, author, client } = await world(role);
    const hidden = LEVELS.filter((level) => !mayRead.includes(level));
    const forbidden =
      role === "author"
        ? []
        : [...hidden.map(word), ...NEVER_SHARED.filter((text) => role !== "admin" || !text.includes("@"))];
    const guarded = role === "admin" ? ["PRIVATE"] : LEVELS;
    const before = await holdingsOf(author, guarded);
    const shown = {};
    const rank = ({ method }) => ["GET", "POST", "PATCH", "DELETE"].indexOf(method);
    for (const route of core.app.routes.toSorted((a, b) => rank(a) - rank(b))) {
      for (const level of LEVELS) {
        const context = { ...notes[level], ...own, word: word(level), me: role === "admin" ? "owner" : role };
        for (const [path, body] of REQUESTS[keyOf(route)](context)) {
          const response = await client.fetch(path.startsWith("/") ? path : `./${path}`, {
            method: route.method,
            body: body && JSON.stringify(body),
          });
          const text = await textOf(response);
          const label = `${route.method} ${path}: ${text.slice(0, 300)}`;
          expect(response.status, label).toBeLessThan(500);
          expect(text, label).not.toContain("There is no route");
          // A share link is the permission, and an error may repeat what was asked for.
          const asked = `${path} ${JSON.stringify(body)}`;
          const leaked = forbidden.filter(
            (secret) => text.includes(secret) && (response.ok || !asked.includes(secret)),
          );
          const leakedIds = hidden.filter(
            (other) => response.ok && text.includes(notes[other].note.name) && !asked.includes(notes[other].note.name),
          );
          expect(path.startsWith("shares/") ? [] : [...leaked, ...leakedIds], label).toEqual([]);
          if (route.method === "GET" && text.includes(word(level)))
            shown[keyOf(route)] = [...new Set([...(shown[keyOf(route)] ?? []), level])];
        }
      }
    }
    for (const key of [
      "memos",
      "search",
      "memos/{id}",
      "memos/{id}/comments",
      "users/{username}:getStats",
      "/file/attachments/{id}",
    ]) {
      expect(shown[`GET ${key}`] ?? [], key).toEqual(mayRead);
    }
    if (role !== "author") expect(await holdingsOf(author, guarded)).toBe(before);
    expect(core.reported).toEqual([]);
  });

  test("gets Memos' status for a note that they may not read", async () => {
    const { notes, client } = await world(role);
    const statuses = await Promise.all(LEVELS.map((level) => client.status("GET", notes[level].note.name)));
    expect(statuses).toEqual(LEVELS.map((level) => (mayRead.includes(level) ? 200 : role === "anonymous" ? 401 : 403)));
  });
});

test("a search cannot find out what another user's note inherits", async () => {
  const { client, author } = await world("stranger");
  expect(await author.search("#inheritedword=inheritedword", "&filter=visibility=='PUBLIC'")).toHaveLength(1);
  expect(await client.search("#inheritedword=inheritedword")).toEqual([]);
  expect(await client.search("#privateword")).toEqual([]);
  expect(await client.search("#status=publicword")).toHaveLength(1);
});
