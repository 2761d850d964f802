import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import { afterUnlocking } from "../../model/content/hooks.ts";
import { expiry } from "../../model/replica/expiry.ts";
import { fileCutOffAtTop } from "../../model/trash/file-at-top.ts";
import { copySomeWithKey, duplicateJob } from "./duplicate.ts";
import { treeRoutes } from "./routes.ts";
import { syncedFiling, treeSyncHooks } from "./synced.ts";

export const treeFeature: Feature = {
  routes: treeRoutes,
  entities: { filing: { sync: syncedFiling, log: { parts: ["placement"] } } },
  jobs: [duplicateJob],
  chores: [expiry(fileCutOffAtTop)],
  hooks: [...treeSyncHooks, on(afterUnlocking, () => copySomeWithKey)],
};
