/** The random edits of the simulation. Each is a request, which the core may refuse as it would a person's. */

import assert from "node:assert/strict";

/** Lines that a note has many times. */
export const CHORES = ["- [ ] water", "- [x] water", ""];

/** Titles that several notes get, and that links say. */
const NAMES = ["Plan", "Trip"];

const FLAGGED = `n.state != 'DELETED'
  AND (n.is_protected OR EXISTS (SELECT 1 FROM attributes WHERE note_id = n.id AND key = 'syncConflict'))`;

const notesOf = (sql, test, ...params) =>
  sql
    .all(`SELECT n.uid FROM notes n JOIN users u ON u.id = author_id WHERE ${test} ORDER BY n.uid`, params)
    .map(({ uid }) => `memos/${uid}`);

/** `actor` has a client, its replica's `sql` to choose from, and its `username`. Gives each edit with its weight. */
export function editsOf({ client, sql, username }, { pick, chance, word }) {
  // Most edits go to a few notes, so that they collide.
  const among = (names) => pick(chance(0.8) ? names.slice(0, 3) : names);
  const own = (test = "n.state != 'DELETED'") =>
    among(notesOf(sql, `username = ? AND ${test}`, username)) ?? "memos/none";
  const shared = () =>
    among(notesOf(sql, "n.state = 'NORMAL' AND (visibility != 'PRIVATE' OR comment_on IS NOT NULL)")) ?? own();
  const file = () =>
    pick(
      sql.all("SELECT a.uid FROM attachments a JOIN users u ON u.id = author_id WHERE username = ? ORDER BY 1", [
        username,
      ]),
    )?.uid;
  const [send, me] = [client.send, `users/${username}`];
  const line = () => `${word()} ${pick(["plain", "#tag", "#other", "@ana", "@ben"])} ${word()}`;
  const parent = () => (chance(0.15) ? "root" : own());

  /** Reads a note and acts on what it says, as the UI does. */
  const withNote = (act, name = own()) => send("GET", name).then(({ status, json }) => status === 200 && act(json));
  const rewrite = (change) =>
    withNote((note) => {
      const lines = note.content.split("\n");
      change(lines, Math.floor(pick([0, 0.3, 0.6, 0.99]) * lines.length));
      return send("PATCH", note.name, { content: lines.join("\n") });
    });
  const withListed = (path, field, act) =>
    send("GET", path).then(
      ({ json }) => json[field]?.length > 0 && act(pick(json[field].toSorted((a, b) => (a.name < b.name ? -1 : 1)))),
    );
  const withOwnPart = (field, act) =>
    withNote((note) => {
      const part = pick(note[field].filter(({ inherited }) => !inherited));
      return part && act(part);
    });

  /** The passage that goes must be the one between the lines that the conflict shows around it, and nothing else may change. */
  async function settle(note, { name, overlaps }) {
    const index = pick([...overlaps.keys()]) ?? 0;
    const choice = pick(["FIRST", "SECOND", "BOTH"]);
    const { status, json } = await send("POST", `${name}:settle`, { choices: [...Array(index).fill("BOTH"), choice] });
    if (status !== 200) return;
    const { field, first, second, inNote, linesBefore, linesAfter } = overlaps[index] ?? {};
    if (field !== "content" || !inNote || choice === "BOTH") return assert.equal(json.content, note.content);
    const text = `${note.content}\n`;
    const shown = linesBefore + first + second + linesAfter;
    const settled = linesBefore + (choice === "FIRST" ? first : second) + linesAfter;
    const results = [];
    for (let at = text.indexOf(shown); at >= 0; at = text.indexOf(shown, at + 1)) {
      results.push((text.slice(0, at) + settled + text.slice(at + shown.length)).slice(0, -1));
    }
    assert.ok(results.includes(json.content), "Settling changed another passage.");
  }

  return [
    [3, () => send("POST", "memos", { content: `${line()}\n${line()}`, visibility: pick(["PRIVATE", "PROTECTED"]) })],
    [2, () => send("POST", `memos?fileUnder=${parent()}`, { title: word(), content: line() })],
    [6, () => rewrite((lines, at) => lines.splice(at + pick([0, 1]), 0, line()))],
    [
      5,
      () =>
        rewrite((lines, at) => lines.splice(at, 1, chance(0.5) ? `${lines[at]} ${word()}` : `${word()} ${lines[at]}`)),
    ],
    [3, () => rewrite((lines, at) => lines.splice(at, 1, lines[at].replace(/w\d+x/, chance(0.5) ? word() : "")))],
    [1, () => rewrite((lines, at) => lines.splice(at, 1))],
    [2, () => rewrite((lines, at) => lines.splice(at, pick([0, 1]), pick(CHORES)))],
    [1, () => rewrite((lines) => lines.push(`[see](${own()})`))],
    [3, () => rewrite((lines) => lines.push(`[[${pick(NAMES)}]]`))],
    [2, () => send("PATCH", own(), { title: word() })],
    [2, () => send("PATCH", own(), { title: pick(NAMES) })],
    [2, () => send("POST", "memos", { title: pick(NAMES), content: line() })],
    [1, () => send("PATCH", own(), { frontMatter: `mood: ${word()}` })],
    [2, () => send("PATCH", own(), pick([{ pinned: chance(0.5) }, { state: pick(["NORMAL", "ARCHIVED"]) }]))],
    [
      1,
      () =>
        send(
          "PATCH",
          own(),
          pick([{ location: { placeholder: "Here", latitude: pick([1, 2]) } }, { type: pick(["CODE", "FOLDER"]) }]),
        ),
    ],
    [3, () => send("PATCH", own(), { visibility: pick(["PRIVATE", "PROTECTED", "PUBLIC"]) })],
    [3, () => send("DELETE", own())],
    [1, () => send("POST", `${own("n.state = 'DELETED'")}:undelete`)],
    [2, () => send("DELETE", `${own(pick(["n.state = 'DELETED'", "1"]))}?erase=true`)],
    [4, () => send("POST", `${own()}/placements`, { parent: parent(), prefix: pick(["", "a"]) })],
    [5, () => withOwnPart("placements", ({ name }) => send("PATCH", name, { parent: parent() }))],
    [
      1,
      () =>
        withOwnPart("placements", ({ name }) =>
          chance(0.5) ? send("DELETE", name) : send("PATCH", name, { prefix: "b" }),
        ),
    ],
    [1, () => send("POST", `${pick([own(), "memos/root"])}/children:sort`, { by: "TITLE", descending: chance(0.5) })],
    [1, () => send("POST", `${own()}:duplicate`, {})],
    [
      2,
      () =>
        send("POST", `${own()}/attributes`, {
          key: pick(["a", "b"]),
          value: pick(["1", "2"]),
          inheritable: chance(0.3),
        }),
    ],
    [1, () => send("POST", `${own()}/attributes`, { type: "RELATION", key: "about", value: own() })],
    [
      2,
      () =>
        withOwnPart("attributes", ({ name }) =>
          chance(0.5) ? send("DELETE", name) : send("PATCH", name, { key: pick(["c", "d"]) }),
        ),
    ],
    [
      3,
      async () => {
        const day = await send("POST", `journal/2026-03-0${pick([2, 3])}`, {});
        if (day.status === 200) await send("PATCH", day.json.name, { content: `${day.json.content}${line()}\n` });
      },
    ],
    [
      3,
      () =>
        send("POST", "attachments", {
          filename: "a.txt",
          content: btoa(pick(["one", "two", "three", ""])),
          memo: pick([own(), own(), undefined]),
        }),
    ],
    [1, () => rewrite((lines) => lines.push(`![](/file/attachments/${file()}/a.txt)`))],
    [1, () => send("PATCH", `${own()}/attachments`, { attachments: [{ name: `attachments/${file()}` }] })],
    [1, () => send("PATCH", `attachments/${file()}`, { filename: pick(["b.txt", "c.txt"]) })],
    [1, () => send("DELETE", `attachments/${file()}?erase=${chance(0.5)}`)],
    [1, () => withListed(`${own()}/revisions`, "revisions", ({ name }) => send("POST", `${name}:restore`))],
    [1, () => withListed(`${own()}/revisions`, "revisions", ({ name }) => send("DELETE", name))],
    [
      4,
      () =>
        withNote(
          (note) => withListed(`${note.name}/conflicts`, "conflicts", (conflict) => settle(note, conflict)),
          own(FLAGGED),
        ),
    ],
    [4, () => send("POST", `${shared()}/comments`, { content: line() })],
    [2, () => send("POST", `${shared()}/reactions`, { reaction: { reactionType: pick(["👍", "🎉"]) } })],
    [1, () => withListed(`${shared()}/reactions`, "reactions", ({ name }) => send("DELETE", name))],
    [
      2,
      () =>
        withListed(`${me}/notifications`, "notifications", ({ name }) =>
          chance(0.7) ? send("PATCH", name, { status: "ARCHIVED" }) : send("DELETE", name),
        ),
    ],
    [1, () => send("POST", `${me}/views`, { title: "View", filter: "pinned" })],
    [
      1,
      () =>
        withListed(`${me}/views`, "memoViews", ({ name }) =>
          chance(0.5)
            ? send("DELETE", name)
            : send("PATCH", name, pick([{ title: pick(["A", "B"]) }, { orderBy: "create_time asc" }])),
        ),
    ],
    [
      1,
      () =>
        send("PATCH", `${me}/settings/GENERAL`, {
          generalSetting: pick([{ theme: pick(["dark", "light"]) }, { layout: "masonry" }]),
        }),
    ],
    [
      1,
      () =>
        send("PATCH", `${me}/settings/TAGS`, { tagsSetting: { tags: { [pick(["tag", "other"])]: { pinned: true } } } }),
    ],
    [1, () => send("PATCH", me, { [pick(["displayName", "description"])]: pick(["One", "Two"]) })],
  ];
}

/** The same for a device that has protected notes. */
export function vaultEditsOf({ client: { send }, sql, username }, { pick, word }) {
  const own = (test) =>
    pick(notesOf(sql, `username = ? AND n.state != 'DELETED' AND ${test}`, username).slice(0, 4)) ?? "memos/none";
  return [
    [10, () => send("PATCH", own("NOT is_protected"), { protected: true })],
    [2, () => send("POST", "memos", { content: `${word()}\n${word()}`, protected: true })],
    [2, () => send("PATCH", own("is_protected"), { protected: false })],
    [2, () => send("POST", `${own("is_protected")}:unprotect`)],
    [3, () => send("POST", "vault:lock")],
    [1, () => send("POST", "vault:changePassphrase", { passphrase: "secret", newPassphrase: "secret" })],
  ];
}
