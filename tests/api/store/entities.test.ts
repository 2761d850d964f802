import { expect, test } from "vitest";
import { ENTITIES } from "../../../worker/core/features/index.ts";
import { startCore } from "../support/core.ts";
import { exportZip, filesOf, fillWithEverything, textAt } from "../support/transfer.ts";
import { unlockedCore } from "../support/vault.ts";

/** These are archived and erased with their note. A notification is only erased so. */
const WITH_A_NOTE = ["note", "filing", "attachment", "revision", "notification"];
const OF_THE_SERVER = ["instanceSetting"];

const manifestOf = async (core) => JSON.parse(textAt(filesOf(await exportZip(core)), "_satchel/manifest.json"));

test("all that a user has besides notes is archived, and is erased with the user", () => {
  const own = ENTITIES.filter(([name]) => !WITH_A_NOTE.includes(name) && !OF_THE_SERVER.includes(name));
  const unarchived = own.filter(([, { archive }]) => !archive);
  const unerased = own.filter(([name, { eraseOwnedBy }]) => name !== "user" && !eraseOwnedBy);
  expect(unarchived).toEqual([]);
  expect(unerased).toEqual([]);
});

test("no two entities share a name, or a field of the manifest", () => {
  const names = ENTITIES.map(([name]) => name);
  const fields = ["format", "version", "createTime", ...ENTITIES.flatMap(([, { archive }]) => archive?.field ?? [])];
  expect([...new Set(names)]).toEqual(names);
  expect([...new Set(fields)]).toEqual(fields);
});

test("a manifest names the oldest format that holds its fields", async () => {
  const core = startCore();
  await fillWithEverything(core);
  const manifest = await manifestOf(core);
  expect(manifest.version).toBe(2);
  expect(Object.keys(manifest)).toEqual([
    "format",
    "version",
    "createTime",
    "profile",
    "settings",
    "views",
    "reactions",
  ]);
});

test("the keys to protected notes come first in a manifest, and raise its format", async () => {
  const manifest = await manifestOf(await unlockedCore());
  expect(manifest.version).toBe(3);
  expect(Object.keys(manifest).slice(2, 5)).toEqual(["createTime", "vaultKeys", "profile"]);
});
