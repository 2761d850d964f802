import type { Feature } from "../../kernel/feature.ts";
import type { Services } from "../../kernel/services.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { allKeysOf, eraseKey } from "../../model/content/key-rows.ts";
import { archivedVaultKeys } from "./archived.ts";
import { withProtectedNotes } from "./middleware.ts";
import { vaultRoutes } from "./routes.ts";
import { vaultSyncHooks } from "./sync-hooks.ts";
import { syncedVaultKey } from "./synced.ts";
import { vaultOf } from "./vault.ts";

export const vaultFeature: Feature = {
  routes: vaultRoutes,
  middleware: withProtectedNotes,
  entities: { vaultKey: { sync: syncedVaultKey, archive: archivedVaultKeys, eraseOwnedBy } },
  chores: [finishWipe],
  // It follows the change log from the start.
  start: vaultOf,
  hooks: vaultSyncHooks,
};

function eraseOwnedBy(transaction: Transaction, userId: number): void {
  for (const { id } of allKeysOf(transaction.sql, userId)) eraseKey(transaction, userId, id);
}

async function finishWipe(services: Services): Promise<boolean> {
  const vault = vaultOf(services);
  await vault.settled();
  await vault.finishWipe();
  return false;
}
