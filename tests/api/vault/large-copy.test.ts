import { expect, test } from "vitest";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { MARKER, markedIn, unlockedCore } from "../support/vault.ts";

const CHILDREN = 110;
/** A copied note is two changes: it and its placement. */
const MAX_CHANGES = 100;

/** A plain folder, whose last child is protected. `between` runs wherever the core lets other requests in. */
async function withFolder() {
  const hooks = {};
  const core = await unlockedCore({ giveWay: async () => hooks.between?.() });
  const folder = await core.post("memos?fileUnder=root", { title: "Folder" });
  for (let index = 1; index < CHILDREN; index++)
    await core.post(`memos?fileUnder=${folder.name}`, { title: `${index}` });
  await core.post(`memos?fileUnder=${folder.name}`, { title: MARKER, protected: true });
  const childrenOf = async ({ name }) =>
    (await core.get(`${name}/children?pageSize=1000`)).memos.map((note) => [note.title, note.protected]);
  return { core, hooks, folder, childrenOf };
}

test("a subtree with a protected note is copied in short transactions, and stays encrypted", async () => {
  const { core, folder, childrenOf } = await withFolder();
  const sizes = [];
  core.app.subscribe(({ changes }) => sizes.push(changes.length));
  const copy = await core.post(`${folder.name}:duplicate`, {});
  expect(await childrenOf(copy)).toEqual(await childrenOf(folder));
  expect(Math.max(...sizes)).toBeLessThanOrEqual(MAX_CHANGES);
  expect(await markedIn(core)).toEqual([]);

  await core.lock();
  expect(await core.reason("POST", `${folder.name}:duplicate`, {})).toBe("VAULT_LOCKED");
  expect(core.sql.all("SELECT id FROM notes")).toHaveLength(2 * (CHILDREN + 1));
});

test("a copying that the lock interrupts goes on at the next unlocking", async () => {
  const { core, hooks, folder, childrenOf } = await withFolder();
  hooks.between = () => {
    if (core.sql.all("SELECT id FROM notes").length > CHILDREN + 10) vaultOf(core.app.services).lock();
  };
  const copy = await core.post(`${folder.name}:duplicate`, {});
  hooks.between = undefined;
  expect((await childrenOf(copy)).length).toBeLessThan(CHILDREN);
  await core.unlock();
  await vaultOf(core.app.services).settled();
  expect(await childrenOf(copy)).toEqual(await childrenOf(folder));
});
