import { describe, expect, test } from "vitest";
import { filePath } from "../../../worker/contract/files.ts";
import { startCore } from "../support/core.ts";
import { MIGRATED, openDatabase } from "../support/database.ts";
import { createWorld, syncAll } from "../support/sync.ts";
import { byTitle, exportZip, fileText, importFile, importFolder } from "../support/transfer.ts";
import { outline } from "../support/tree.ts";
import { PASSPHRASE, unlockedCore, withVault } from "../support/vault.ts";

const device = () => ({ database: openDatabase(MIGRATED) });
const undo = (client, report) => client.post(`${report.name}:undo`);
const titles = async (core) => Object.keys(await byTitle(core)).sort();

describe("undoing an import", () => {
  const FILES = { "Trips/Asia/Kyoto.md": "![](map.png) [[Home]]", "Home.md": "home", "Trips/Asia/map.png": "the map" };

  async function imported() {
    const core = startCore();
    const report = await importFolder(core, FILES);
    const { name } = (await core.get("search?q=Asia")).memos.find(({ type }) => type === "FOLDER");
    return { core, report, folder: name, notes: await byTitle(core) };
  }

  async function addOwnFolder(core, parent) {
    const { name } = await core.post(`memos?fileUnder=${parent}`, { title: "Mine", type: "FOLDER" });
    await core.post(`memos?fileUnder=${name}`, { title: "My note" });
  }

  test("leaves one's own folder, which was filed under an imported one, at the top of the tree", async () => {
    const { core, report, folder } = await imported();
    await addOwnFolder(core, folder);
    await undo(core, report);
    expect(await outline(core)).toEqual(["Mine", " My note"]);
  });

  test("keeps an imported note in the tree that one's own are filed under", async () => {
    const { core, report, notes } = await imported();
    await addOwnFolder(core, notes.Kyoto.name);
    await undo(core, report);
    expect(await outline(core)).toEqual(["Kyoto", " Mine", "  My note"]);
  });

  test("keeps a folder in the tree that was renamed since", async () => {
    const { core, report, folder } = await imported();
    await core.patch(folder, { title: "East" });
    await undo(core, report);
    expect(await outline(core)).toEqual(["East"]);
  });

  test("keeps a note in the tree that was edited since", async () => {
    const { core, report, notes } = await imported();
    await core.patch(notes.Kyoto.name, { content: "my words" });
    await undo(core, report);
    expect(await outline(core)).toEqual(["Kyoto"]);
  });

  test("keeps a file that one's own note shows", async () => {
    const { core, report, notes } = await imported();
    const address = `/${filePath(notes.Kyoto.attachments[0])}`;
    await core.create({ title: "Mine", content: `![](${address})` });
    await undo(core, report);
    await core.finishChores();
    expect([await titles(core), await fileText(core, address)]).toEqual([["Mine"], "the map"]);
  });

  test.each([
    ["embeds", (core, mine) => core.patch(mine.name, { content: "![[Kyoto]]" })],
    [
      "has as its template",
      (core, mine, { name }) =>
        core.post(`${mine.name}/attributes`, { type: "RELATION", key: "template", value: name }),
    ],
  ])("keeps a note that one's own note %s since, but not all that this links to", async (_, use) => {
    const core = startCore();
    const mine = await core.create({ title: "Mine", content: "text" });
    await core.create({ title: "Earlier", content: "[[Home]]" });
    const report = await importFolder(core, FILES);
    await use(core, mine, (await byTitle(core)).Kyoto);
    await undo(core, report);
    expect(await titles(core)).toEqual(["Earlier", "Kyoto", "Mine"]);
  });
});

describe("undoing the import of protected notes", () => {
  async function archive() {
    const core = await unlockedCore(device());
    await core.secret("theirs");
    return exportZip(core);
  }

  test.each(["locked", "unlocked"])("while %s lets a passphrase of one's own be set up", async (state) => {
    const core = withVault(startCore(device()));
    const before = await core.get("vault");
    const report = await importFile(core, await archive());
    if (state === "unlocked") await core.unlock();
    await undo(core, report);
    expect(await core.get("vault")).toEqual(before);
    await core.post("vault:setup", { passphrase: "mine" });
    await core.secret("my own");
    await core.lock();
    expect((await core.unlock("mine")).closedKeyCount).toBe(0);
    expect(await core.contents("memos")).toEqual(["my own"]);
  });

  test("keeps the key if a note was protected with it since", async () => {
    const core = withVault(startCore(device()));
    const report = await importFile(core, await archive());
    await core.unlock();
    await core.secret("my own");
    await undo(core, report);
    await core.lock();
    await core.unlock();
    expect(await core.contents("memos")).toEqual(["my own"]);
  });

  test("lets them be imported again", async () => {
    const core = withVault(startCore(device()));
    const zip = await archive();
    await undo(core, await importFile(core, zip));
    await importFile(core, zip);
    await core.unlock();
    expect(await core.contents("memos")).toEqual(["theirs"]);
  });

  test.each([false, true])("reaches other devices, and spares what one wrote offline: %s", async (writesOffline) => {
    const world = createWorld();
    const laptop = withVault(await world.linkedDevice());
    const phone = withVault(await world.linkedDevice());
    const report = await importFile(laptop, await archive());
    await syncAll(laptop, phone);
    if (writesOffline) await phone.unlock().then(() => phone.secret("offline"));
    await undo(laptop, report);
    await syncAll(laptop, phone);
    expect((await laptop.get("vault")).state).toBe(writesOffline ? "LOCKED" : "UNSET");
    if (writesOffline) await laptop.unlock();
    expect(await laptop.contents("memos")).toEqual(writesOffline ? ["offline"] : []);
    world.close();
  });
});

describe("a protected note's picture and link by id", () => {
  async function addDiary(client) {
    await client.post("vault:setup", { passphrase: PASSPHRASE });
    const target = await client.create({ title: "Target" });
    const photo = await client.upload("p.png", "the photo");
    const content = `![](/${filePath(photo)})\n[target](${target.name})`;
    const note = await client.create({ title: "Diary", content, attachments: [photo], protected: true });
    return { note, content };
  }

  async function expectWorking(client, content) {
    const { Target } = await byTitle(client);
    const [, picture, link] = /\((.*)\)\n.*\((.*)\)/.exec(content);
    expect([await fileText(client, picture), link]).toEqual(["the photo", Target.name]);
  }

  test("work in a second profile, in its history too, and in that profile's own export", async () => {
    const core = startCore(device());
    const { note, content } = await addDiary(core);
    core.pass(400);
    await core.patch(note.name, { content: `${content}\nmore` });
    const ben = withVault(core.user("ben"));
    await importFile(ben, await exportZip(core));
    const third = withVault(startCore(device()));
    await importFile(third, await exportZip(ben));
    for (const client of [ben, third]) {
      await client.unlock();
      const { Diary } = await byTitle(client);
      await expectWorking(client, Diary.content);
      await expectWorking(client, (await client.get(`${Diary.name}/revisions`)).revisions[0].content);
    }
  });

  test("count as in use in a second profile that is locked", async () => {
    const core = startCore(device());
    await addDiary(core);
    const ben = withVault(core.user("ben"));
    await importFile(ben, await exportZip(core));
    await ben.remove((await ben.get("attachments")).attachments[0].name);
    await ben.remove("trash");
    await ben.unlock();
    await expectWorking(ben, (await byTitle(ben)).Diary.content);
  });

  test("work on a device whose ids turn out to be another member's", async () => {
    const world = createWorld();
    const first = await world.linkedDevice("ana");
    await addDiary(first);
    await first.sync();
    const second = withVault(world.addDevice());
    await importFile(second, await exportZip(first));
    await second.link("ben");
    await second.sync();
    await second.unlock();
    await expectWorking(second, (await byTitle(second)).Diary.content);
    world.close();
  });
});
