import { beforeAll, expect, test } from "vitest";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { writeUnlocked } from "../../../worker/core/model/content/unlocked.ts";
import { startCore } from "../support/core.ts";
import { openDatabase } from "../support/database.ts";
import { unlockedCore, withVault } from "../support/vault.ts";

const COUNT = 220;
const SLICE = 50;
const notes = [];
let library: Uint8Array;

beforeAll(async () => {
  const core = await unlockedCore();
  for (let count = 0; count < COUNT; count++) notes.push(await core.secret(`# Entry ${count}\n\n#diary [[Walrus]]`));
  await core.finishChores();
  library = core.database.bytes();
});

/** Background work stands still until `resume`. `steps` has how many notes were decrypted between each two of its turns. */
async function justUnlocked() {
  const { promise: resumed, resolve: resume } = deferred();
  const steps = [];
  let seen = 0;
  const openCount = () => core.sql.get("SELECT count(*) AS count FROM open_notes WHERE state = 'OPEN'").count;
  async function giveWay() {
    await resumed;
    await new Promise(setImmediate);
    if (!core.sql.get("SELECT 1 FROM temp.sqlite_schema WHERE name = 'open_notes'")) return;
    steps.push(openCount() - seen);
    seen = openCount();
  }
  const core = withVault(startCore({ database: openDatabase(new Uint8Array(library)), giveWay }));
  await core.unlock();
  return { core, resume, steps, openCount };
}

function deferred() {
  let resolve: () => void;
  const promise = new Promise<void>((done) => (resolve = done));
  return { promise, resolve };
}

test("reading and saving a few notes decrypts those alone, and waits for no others", async () => {
  const { core, openCount } = await justUnlocked();
  expect((await core.get("memos?pageSize=5")).memos.map(({ content }) => content)).toContain(notes.at(-1).content);
  expect(await core.get(notes[0].name)).toEqual(notes[0]);
  const content = `${notes[1].content} and more`;
  expect((await core.patch(notes[1].name, { content })).content).toBe(content);
  expect((await core.secret("new")).content).toBe("new");
  expect(openCount()).toBeLessThan(15);
});

test.each([
  ["counting tags", (core) => core.tagCounts(), { diary: COUNT }],
  ["searching", async (core) => (await core.search('"entry 219"')).length, 1],
  ["filtering", async (core) => (await core.get('memos?filter=content.contains("Entry 219")')).memos.length, 1],
  ["renaming", async (core) => (await core.patch(notes[0].name, { title: "First" })).title, "First"],
  ["changing a heading", async (core) => (await core.patch(notes[0].name, { content: "# First" })).content, "# First"],
  ["underlining a heading", async (core) => (await core.create("Walrus\n===")).content, "Walrus\n==="],
  ["naming a new note", async (core) => (await core.create("# Walrus")).content, "# Walrus"],
])("%s needs all notes, and lets others in while they are decrypted", async (_, act, expected) => {
  const { core, resume, steps, openCount } = await justUnlocked();
  const reply = act(core);
  for (let count = 0; count < 5; count++) expect(await core.get(notes[5].name)).toEqual(notes[5]);
  expect(openCount()).toBeLessThan(5);
  resume();
  expect(await reply).toEqual(expected);
  await core.finishChores();
  expect(openCount()).toBe(COUNT);
  expect(Math.max(...steps)).toBeLessThan(SLICE + 5);
});

test("a write sees a protected note that has come a moment before", async () => {
  const { core, resume } = await justUnlocked();
  resume();
  await core.finishChores();
  const vault = vaultOf(core.app.services);
  const unlocked = vault.unlockedFor(vault.handover().userId);
  // As sync does, with no key.
  core.sql.run("INSERT OR REPLACE INTO note_envelopes SELECT * FROM note_envelopes LIMIT 1");
  const countLinks = ({ sql }) => sql.get("SELECT count(*) AS count FROM note_links").count;
  expect(countLinks(unlocked)).toBe(COUNT - 1);
  expect(writeUnlocked(unlocked, countLinks)).toBe(COUNT);
});

test("a request that was waiting when the vault locks is answered as a locked one", async () => {
  const { core, resume } = await justUnlocked();
  const reply = core.create("# Plain");
  await core.get(notes[0].name);
  await core.lock();
  resume();
  expect((await reply).content).toBe("# Plain");
  expect(core.reported).toEqual([]);
});
