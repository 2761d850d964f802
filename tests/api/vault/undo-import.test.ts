import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { byTitle, exportZip, importFile, importFolder } from "../support/transfer.ts";
import { unlockedCore, withVault } from "../support/vault.ts";

const FILES = { "Kyoto.md": "temples", "Osaka.md": "food", "Nara.md": "deer" };

test("undoing an import keeps what a protected note has linked to since, and asks for the key to find out", async () => {
  const core = await unlockedCore();
  await core.secret({ title: "Earlier", content: "[[Nara]]" });
  const report = await importFolder(core, FILES);
  await core.secret({ title: "Later", content: "[[Kyoto]]" });
  await core.lock();
  expect(await core.reason("POST", `${report.name}:undo`)).toBe("VAULT_LOCKED");
  await core.unlock();
  await core.post(`${report.name}:undo`);
  expect(Object.keys(await byTitle(core)).sort()).toEqual(["Earlier", "Kyoto", "Later"]);
});

test("it needs no key if no protected note has changed since", async () => {
  const core = await unlockedCore();
  await core.secret("[[Nara]]");
  await core.lock();
  const report = await importFolder(core, FILES);
  await core.post(`${report.name}:undo`);
  expect((await core.get("memos")).memos).toMatchObject([{ protected: true }]);
});

test("undoing an import takes back its newer version of a protected note, with no key", async () => {
  const core = await unlockedCore();
  const { name } = await core.secret("mine");
  const other = withVault(startCore());
  await importFile(other, await exportZip(core));
  await other.unlock();
  other.pass(60);
  await other.patch(name, { content: "theirs" });
  const report = await importFile(core, await exportZip(other));
  expect((await core.get(name)).content).toBe("theirs");
  await core.lock();
  await core.post(`${report.name}:undo`);
  await core.unlock();
  expect((await core.get(name)).content).toBe("mine");
});
