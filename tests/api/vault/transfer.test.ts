import { strFromU8 } from "fflate";
import { expect, test } from "vitest";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { loadAllContent } from "../../../worker/core/model/content/access.ts";
import { startCore } from "../support/core.ts";
import { exportZip, filesOf, importFile, importFolder, notePaths, textAt } from "../support/transfer.ts";
import { contentsOf, hasMarker, MARKER, markedIn, markedNote, unlockedCore, withVault } from "../support/vault.ts";

const markedFiles = (files) => Object.keys(files).filter((path) => hasMarker(path) || hasMarker(files[path]));
const manifestOf = (files) => JSON.parse(textAt(files, "_satchel/manifest.json"));

async function diary() {
  const core = await unlockedCore();
  const parts = await markedNote(core, core.pass, { protected: true });
  return { core, parts, contents: await contentsOf(core, parts) };
}

test.each(["lock", "unlock"])(
  "after %s, an export is encrypted, and the passphrase opens it after an import",
  async (act) => {
    const { core, parts, contents } = await diary();
    await core[act]();
    const zip = await exportZip(core);
    expect([markedFiles(filesOf(zip)), manifestOf(filesOf(zip)).version]).toEqual([[], 3]);

    const other = withVault(startCore());
    expect(await importFile(other, zip)).toMatchObject({ notes: 3, attachments: 1, skipped: [], warnings: [] });
    expect(await importFile(other, zip)).toMatchObject({ notes: 0, unchanged: 3, skipped: [] });
    expect((await other.get(parts.note.name)).locked).toBe(true);
    await other.unlock();
    expect([await contentsOf(other, parts), await markedIn(other)]).toEqual([contents, []]);
  },
);

test("a decrypted export is asked for, needs the key, and imports as plain notes", async () => {
  const { core, parts, contents } = await diary();
  const zip = await exportZip(core, "decrypt=true");
  expect(notePaths(filesOf(zip))).toContain(`Title ${MARKER}/Child ${MARKER}.md`);
  const other = startCore();
  expect(await importFile(other, zip)).toMatchObject({ skipped: [], warnings: [] });
  expect(await contentsOf(other, parts)).toEqual(contents);
  expect(await (await core.fetch(`${parts.child.name}:export?decrypt=true`)).text()).toContain(`Child ${MARKER}`);

  expect(await importFile(core, zip)).toMatchObject({ notes: 0, updated: 0 });
  expect(await contentsOf(core, parts)).toEqual(contents);
  await core.lock();
  expect(await core.reason("GET", "export?decrypt=true")).toBe("VAULT_LOCKED");
});

test("a part has the keys only if it has a protected note", async () => {
  const { core, parts } = await diary();
  const plain = await core.create("plain");
  expect(manifestOf(filesOf(await exportZip(core, `among=${plain.name}`)))).toEqual(
    expect.not.objectContaining({ vaultKeys: expect.anything() }),
  );
  expect(notePaths(filesOf(await exportZip(core, "q=Second")))).toHaveLength(1);
  const other = withVault(startCore());
  await importFile(other, new Uint8Array(await (await core.fetch(`${parts.child.name}:export`)).arrayBuffer()));
  await other.unlock();
  expect(await other.contents("memos")).toEqual([MARKER]);
});

test("in a vault with another passphrase, that of the archive is entered once, and opens no more than its own", async () => {
  const { core, parts, contents } = await diary();
  const other = withVault(startCore());
  await other.post("vault:setup", { passphrase: "mine" });
  const own = await other.secret("my own");
  await importFile(other, await exportZip(core));
  expect([(await other.get("vault")).closedKeyCount, (await other.get(parts.note.name)).locked]).toEqual([1, true]);
  expect((await other.unlock()).closedKeyCount).toBe(0);
  await other.lock();
  await other.unlock("mine");
  expect(await contentsOf(other, parts)).toEqual(contents);
  await other.lock();
  await other.unlock();
  expect((await other.get(own.name)).locked).toBe(true);
});

test("of two versions the newer stands, and the other is in the history", async () => {
  const core = await unlockedCore();
  const note = await core.secret("older");
  const older = await exportZip(core);
  core.pass(5);
  await core.patch(note.name, { content: "newer" });
  const newer = await exportZip(core);
  for (const archives of [
    [older, newer],
    [newer, older],
  ]) {
    const other = withVault(startCore());
    for (const zip of [...archives, ...archives]) await importFile(other, zip);
    await other.unlock();
    const history = (await other.get(`${note.name}/revisions`)).revisions.map(({ content }) => content);
    expect([await other.contents("memos"), [...new Set(history)]]).toEqual([["newer"], ["older"]]);
  }
});

test("a second user of one database gets copies that open", async () => {
  const { core, contents } = await diary();
  const ben = withVault(core.user("ben"));
  await importFile(ben, await exportZip(core));
  await ben.unlock();
  const note = (await ben.get("search?q=Second")).memos[0];
  expect(note.title).toBe(contents.notes[0].title);
  expect((await ben.get(`${note.name}/revisions`)).revisions).toHaveLength(1);
  expect(await (await ben.fetch(`/file/${note.attachments[0].name}`)).text()).toBe(contents.bytes);
});

test("the history in a decrypted export of such copies refers to the copies", async () => {
  const { core, parts } = await diary();
  const textWith = (note, file) => `[child](${note.name}) ![](/file/${file.name}/a.txt)`;
  for (const content of [textWith(parts.child, parts.file), "Third"]) {
    core.pass(400);
    await core.patch(parts.note.name, { content });
  }
  const ben = withVault(core.user("ben"));
  await importFile(ben, await exportZip(core));
  await ben.unlock();
  const [note] = (await ben.get("search?q=Third")).memos;
  const [child] = (await ben.get(`${note.name}/children`)).memos;
  const [file] = note.attachments;
  expect(child.name).not.toBe(parts.child.name);
  expect(file.name).not.toBe(parts.file.name);

  const other = startCore();
  await importFile(other, await exportZip(ben, "decrypt=true"));
  const [newest] = (await other.get(`${note.name}/revisions`)).revisions;
  expect(newest.content).toBe(textWith(child, file));
});

test("placeholders may be converted or lost, and words written into one are kept", async () => {
  const { core, parts, contents } = await diary();
  const files = filesOf(await exportZip(core));
  const [converted, lost, edited] = notePaths(files);
  files[converted] = strFromU8(files[converted]).replaceAll("\n", "\r\n");
  files[edited] = `${strFromU8(files[edited])}a new thought`;
  delete files[lost];
  const other = withVault(startCore());
  expect((await importFolder(other, files)).notes).toBe(4);
  expect(await other.search("thought")).toHaveLength(1);
  await other.unlock();
  expect((await contentsOf(other, parts)).history).toEqual(contents.history);
  expect((await other.get(parts.note.name)).content).toBe(contents.notes[0].content);
});

test("a key that would take minutes to try is refused", async () => {
  const files = filesOf(await exportZip((await diary()).core));
  files["_satchel/manifest.json"] = textAt(files, "_satchel/manifest.json").replace(
    '"memory": 64',
    '"memory": 4000000',
  );
  expect((await importFolder(startCore(), files)).skipped).toMatchObject([
    { reason: expect.stringMatching(/keys to protected notes/) },
  ]);
});

test("a key that comes while notes are being decrypted opens its own", async () => {
  let held = Promise.resolve();
  const core = await unlockedCore({ giveWay: () => held });
  const other = withVault(startCore());
  await other.post("vault:setup", { passphrase: "the other" });
  await other.secret("theirs");
  await core.secret("mine");
  await core.lock();
  await importFile(core, await exportZip(other));
  await core.finishChores();
  let release: () => void;
  held = new Promise<void>((resolve) => (release = resolve));
  await core.unlock();
  // It is found closed while the background work has yet to come to it.
  const unlocked = vaultOf(core.app.services).unlockedFor(1);
  loadAllContent(unlocked.sql);
  expect(core.sql.all("SELECT state FROM open_notes ORDER BY state")).toEqual([{ state: "CLOSED" }, { state: "OPEN" }]);
  await core.unlock("the other");
  release();
  await vaultOf(core.app.services).settled();
  expect((await core.contents("memos")).sort()).toEqual(["mine", "theirs"]);
});
