import { Lexer } from "marked";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { LONG_TEXT } from "../../../worker/core/kernel/text/text-thread.ts";
import { TEXT_WORK } from "../../../worker/core/thread-tasks.ts";
import { ON_SERVER, startCore } from "../support/core.ts";
import { textInShape } from "../support/shapes.ts";
import { problemsIn } from "../support/soundness.ts";
import { createWorld, syncAll } from "../support/sync.ts";
import { importFolder } from "../support/transfer.ts";
import { MARKER, markedIn, unlockedCore } from "../support/vault.ts";

const FILLER = textInShape("prose", LONG_TEXT + 1000);
const LONG = `# Diary\n\n- [ ] water\n\n#plants **bo**ld [[Other]] @ana\n\n${FILLER}`;

/** A second thread that is acted on this one. `parses` counts the long texts that each of the two has parsed. */
function actedThread() {
  const parses = { main: 0, thread: 0 };
  const calls = [];
  let place = "main";
  const { lex } = Lexer.prototype;
  const spy = vi.spyOn(Lexer.prototype, "lex").mockImplementation(function (source) {
    if (source.length >= LONG_TEXT) parses[place]++;
    return lex.call(this, source);
  });
  onTestFinished(() => spy.mockRestore());

  async function run(name, ...args) {
    calls.push(name);
    place = "thread";
    const result = TEXT_WORK[name](...structuredClone(args));
    place = "main";
    return structuredClone(await result);
  }

  return { openParser: async () => ({ run, close() {} }), parses, calls };
}

function coreWithThread() {
  const { openParser, parses, calls } = actedThread();
  return { core: startCore({ openParser }), parses, calls };
}

test.each([
  ["a new note", (core) => core.create({ content: `${LONG} #new`, visibility: "PROTECTED" })],
  ["an edit", (core, { name }) => core.patch(name, { content: `${LONG} #new` })],
  ["a comment", (core, { name }) => core.post(`${name}/comments`, { content: `${LONG} #new` })],
  ["a ticked task", (core, { name }) => core.post(`${name}:setTask`, { index: 0, checked: true })],
  [
    "a tag that is added",
    (core, { name }) => core.post("memos:batch", { names: [name], action: "ADD_TAG", tag: "new" }),
  ],
  ["an import", (core) => importFolder(core, { "diary.md": `${LONG} #new` })],
  [
    "a restored version",
    async (core, { name }) => {
      await core.patch(name, { content: "Short" });
      const { revisions } = await core.get(`${name}/revisions`);
      await core.post(`${revisions[0].name}:restore`);
    },
  ],
  [
    "a note that is derived again",
    async (core) => {
      core.sql.run("UPDATE meta SET value = '1' WHERE key = 'derivedVersion'");
      await core.finishChores();
    },
  ],
])("the long text of %s is parsed on the other thread alone", async (_, act) => {
  const { core, parses } = coreWithThread();
  const note = await core.create({ content: LONG, visibility: "PROTECTED" });
  parses.thread = 0;
  await act(core, note);
  expect(parses.thread).toBeGreaterThan(0);
  expect(parses.main).toBe(0);
  expect(await problemsIn(core.database.bytes())).toEqual([]);
});

test("a long text is not parsed again for a new title, label or file", async () => {
  const { core, parses } = coreWithThread();
  const { name } = await core.create({ content: LONG, visibility: "PROTECTED" });
  await core.patch(name, { title: "Titled" });
  await core.post(`${name}/attributes`, { key: "mood", value: "sunny" });
  await core.patch(name, { attachments: [await core.upload("receipt.txt")] });
  await core.patch(name, { title: "", content: LONG });
  expect(parses).toEqual({ main: 0, thread: 1 });
  expect(await core.search("bold sunny receipt #plants")).toEqual([LONG]);
  expect(await core.search("titled")).toEqual([]);
  expect(await problemsIn(core.database.bytes())).toEqual([]);
});

test("the stored parse is not taken for another text of the same length, nor for another type", async () => {
  const core = startCore();
  const { name } = await core.create(LONG);
  expect((await core.patch(name, { content: LONG.replace("#plants", "#planes") })).tags).toEqual(["planes"]);
  expect((await core.patch(name, { type: "CODE" })).tags).toEqual([]);
});

test("a task is ticked in the text as it is, if that changed while the other thread worked", async () => {
  const run = async (name, ...args) => {
    if (name === "setTask") await core.patch(note.name, { content: `${LONG} typed meanwhile` });
    return TEXT_WORK[name](...args);
  };
  const core = startCore({ openParser: async () => ({ run, close() {} }) });
  const note = await core.create(LONG);
  const { content } = await core.post(`${note.name}:setTask`, { index: 0, checked: true });
  expect(content).toBe(`${LONG.replace("[ ]", "[x]")} typed meanwhile`);
});

test.each([
  ["does not start", () => Promise.reject(new Error("offline"))],
  ["fails", async () => ({ run: () => Promise.reject(new Error("gone")), close() {} })],
])("a long note is saved though the other thread %s", async (_, openParser) => {
  expect((await startCore({ openParser }).create(LONG)).tags).toEqual(["plants"]);
});

test("a long page of HTML is converted on the other thread", async () => {
  const { core, calls } = coreWithThread();
  const html = `<title>Page</title><meta name="keywords" content="saved">${"<p>Some <b>bold</b> words</p>".repeat(2000)}`;
  await importFolder(core, { "page.html": html });
  expect(calls).toContain("convertPage");
  const { memos } = await core.get("search?q=bold");
  expect(memos).toMatchObject([{ title: "Page", tags: ["saved"] }]);
  expect(memos[0].content.match(/Some \*\*bold\*\* words/g)).toHaveLength(2000);
});

test("so is a long note of Evernote, with its tasks", async () => {
  const { core, calls } = coreWithThread();
  const content = `<en-note>${"<div><en-todo/>buy <b>tea</b></div>".repeat(2000)}</en-note>`;
  const note = `<title>List</title><content><![CDATA[${content}]]></content><task><title>call Ana</title></task>`;
  await importFolder(core, { "Home.enex": `<en-export><note>${note}</note></en-export>` });
  expect(calls).toContain("convertEvernotePage");
  const [imported] = await core.search("tea");
  expect(imported.match(/- \[ \] (buy \*\*tea\*\*|call Ana)/g)).toHaveLength(2001);
});

describe.skipIf(ON_SERVER)("on a device", () => {
  test("a long text that is pushed and pulled is parsed on the other thread alone, and not for a new label", async () => {
    const { openParser, parses } = actedThread();
    const world = createWorld();
    onTestFinished(world.close);
    const devices = [await world.linkedDevice(), await world.linkedDevice()];
    for (const { app } of [world.server, ...devices]) app.services.platform.openParser = openParser;
    const { name } = await devices[0].create(LONG);
    await syncAll(...devices);
    await devices[0].patch(name, { content: `${LONG} #new` });
    await syncAll(...devices);
    await devices[0].post(`${name}/attributes`, { key: "mood", value: "sunny" });
    await syncAll(...devices);
    expect(await devices[1].search("#new sunny")).toHaveLength(1);
    expect(parses).toEqual({ main: 0, thread: 6 });
  });

  test("protecting a long note leaves nothing of its stored parse", async () => {
    const core = await unlockedCore();
    const note = await core.create(`# ${MARKER} #${MARKER} [[${MARKER}]]\n\n${FILLER}`);
    expect(await markedIn(core)).toEqual(["database"]);
    await core.protect(note);
    await core.patch(note.name, { content: `${MARKER} again\n\n${FILLER}` });
    await core.finishChores();
    expect(await markedIn(core)).toEqual([]);
  });
});
