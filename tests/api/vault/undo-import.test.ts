import { expect, test } from "vitest";
import { byTitle, importFolder } from "../support/transfer.ts";
import { unlockedCore } from "../support/vault.ts";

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
