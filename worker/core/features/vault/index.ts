import type { Feature } from "../../kernel/feature.ts";
import type { Services } from "../../kernel/services.ts";
import { withProtectedNotes } from "./middleware.ts";
import { vaultRoutes } from "./routes.ts";
import { syncedVaultKey } from "./synced.ts";
import { vaultOf } from "./vault.ts";

export const vaultFeature: Feature = {
  routes: vaultRoutes,
  middleware: withProtectedNotes,
  entities: { vaultKey: { sync: syncedVaultKey } },
  chores: [finishWipe],
  // It follows the change log from the start.
  start: vaultOf,
};

async function finishWipe(services: Services): Promise<boolean> {
  const vault = vaultOf(services);
  await vault.settled();
  await vault.finishWipe();
  return false;
}
