import { fileRoutes } from "./attachments/file-routes.ts";
import { createFiles } from "./attachments/files.ts";
import { eraseExpiredAttachments } from "./attachments/links.ts";
import { attachmentRoutes } from "./attachments/routes.ts";
import { uploadRoutes } from "./attachments/upload-routes.ts";
import { attributeRoutes } from "./attributes/routes.ts";
import { createBackup } from "./backup/backup.ts";
import { notePendingChanges } from "./backup/last-backup.ts";
import { backupRoutes } from "./backup/routes.ts";
import { collectionRoutes } from "./collections/routes.ts";
import { defineSortText } from "./collections/sort-text.ts";
import { createExports } from "./export/exports.ts";
import { exportRoutes } from "./export/routes.ts";
import { createRouter } from "./http/router.ts";
import { importJob } from "./import/job.ts";
import { importRoutes } from "./import/routes.ts";
import { removeSpentCopies } from "./import/source-copy.ts";
import { instanceRoutes } from "./instance/routes.ts";
import { createJobs, pruneJobs } from "./jobs/jobs.ts";
import { jobRoutes } from "./jobs/routes.ts";
import { journalRoutes } from "./journal/routes.ts";
import { linkRoutes } from "./links/routes.ts";
import { editRoutes } from "./notes/edit-routes.ts";
import { rederiveSome } from "./notes/rederive.ts";
import { noteRoutes } from "./notes/routes.ts";
import { eraseExpired } from "./notes/trash.ts";
import type { Platform } from "./platform.ts";
import { revisionRoutes } from "./revisions/routes.ts";
import { thinRevisions } from "./revisions/thin.ts";
import { searchRoutes } from "./search/routes.ts";
import { settingRoutes } from "./settings/routes.ts";
import { storageRoutes } from "./storage/routes.ts";
import { migrate } from "./store/migrate.ts";
import { pruneReceipts } from "./store/receipts.ts";
import { createStore, type Store } from "./store/store.ts";
import { retagJob } from "./tags/retag.ts";
import { tagRoutes } from "./tags/routes.ts";
import { treeRoutes } from "./tree/routes.ts";
import { userRoutes } from "./users/routes.ts";
import { ensureOwner } from "./users/users.ts";
import { viewRoutes } from "./views/routes.ts";

const ROUTES = [
  ...[noteRoutes, editRoutes, revisionRoutes, searchRoutes, tagRoutes, viewRoutes],
  ...[treeRoutes, attributeRoutes, linkRoutes, collectionRoutes, journalRoutes],
  ...[attachmentRoutes, uploadRoutes, fileRoutes],
  ...[userRoutes, settingRoutes, instanceRoutes, storageRoutes, jobRoutes],
  ...[exportRoutes, importRoutes, backupRoutes],
].flat();

const JOB_KINDS = [retagJob, importJob];

/** Each does one short slice of its work and says whether there is more. */
const CHORES = [
  rederiveSome,
  eraseExpired,
  eraseExpiredAttachments,
  thinRevisions,
  pruneReceipts,
  pruneJobs,
  notePendingChanges,
];

export interface App {
  fetch(request: Request): Promise<Response>;
  subscribe: Store["subscribe"];
  /** Does a short slice of background work. The host calls again soon if it gives true. */
  maintain(): Promise<boolean>;
  /** Brings the backup folder up to date, if there is one. The host calls it after changes. */
  backUp(): Promise<void>;
}

/** @throws ApiError if the database is damaged or comes from a newer release. */
export function createApp(platform: Platform): App {
  migrate(platform.sql);
  defineSortText(platform.sql);
  const store = createStore(platform);
  const owner = ensureOwner(platform.sql, store);
  const files = createFiles(platform, store);
  const jobs = createJobs(JOB_KINDS, platform, store, files);
  const backup = createBackup(platform, store, owner);
  return {
    fetch: createRouter(ROUTES, { platform, store, files, jobs, backup, exports: createExports() }, () => owner),
    subscribe: store.subscribe,
    backUp: backup.run,
    async maintain() {
      // First, because it frees the room that the others may need.
      if (await files.sweep()) return true;
      await removeSpentCopies(platform, store);
      platform.ensureRoom(0);
      await jobs.resume();
      return CHORES.some((chore) => store.write(chore));
    },
  };
}
