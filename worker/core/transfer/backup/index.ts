import type { Feature } from "../../kernel/feature.ts";
import { chore } from "../../kernel/jobs/chores.ts";
import { on } from "../../kernel/store/hooks.ts";
import { wipingCopies } from "../../model/content/wipe.ts";
import { backupOf } from "./backup.ts";
import { notePendingChanges } from "./last-backup.ts";
import { backupRoutes, folderRoutes } from "./routes.ts";

export const backupFeature: Feature = {
  routes: backupRoutes,
  hooks: [on(wipingCopies, (services) => backupOf(services).run())],
};

export const backupFolderFeature: Feature = {
  routes: folderRoutes,
  chores: [chore(notePendingChanges)],
};
