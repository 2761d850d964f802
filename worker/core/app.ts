import { ApiError } from "../contract/errors.ts";
import { type Capability, DEVICE_CAPABILITIES } from "../contract/instance.ts";
import { fileRoutes } from "./features/attachments/file-routes.ts";
import { attachmentRoutes } from "./features/attachments/routes.ts";
import { eraseExpiredAttachments, reattachShown } from "./features/attachments/trash.ts";
import { uploadRoutes } from "./features/attachments/upload-routes.ts";
import { attributeRoutes } from "./features/attributes/routes.ts";
import { admit } from "./features/auth/admit.ts";
import { createAuth } from "./features/auth/auth.ts";
import { profileRoutes } from "./features/auth/profile-routes.ts";
import { authRoutes } from "./features/auth/routes.ts";
import { pruneSessions } from "./features/auth/sessions.ts";
import { tokenRoutes } from "./features/auth/token-routes.ts";
import { totpRoutes } from "./features/auth/totp-routes.ts";
import { collectionRoutes } from "./features/collections/routes.ts";
import { defineSortText } from "./features/collections/sort-text.ts";
import { commentRoutes } from "./features/comments/routes.ts";
import { conflictRoutes } from "./features/conflicts/routes.ts";
import { fieldJob } from "./features/fields/job.ts";
import { instanceRoutes } from "./features/instance/routes.ts";
import { instanceSettingRoutes } from "./features/instance/setting-routes.ts";
import { jobRoutes } from "./features/jobs/routes.ts";
import { journalRoutes } from "./features/journal/routes.ts";
import { linkRoutes } from "./features/links/routes.ts";
import { editRoutes } from "./features/notes/edit-routes.ts";
import { noteRoutes } from "./features/notes/routes.ts";
import { notificationRoutes } from "./features/notifications/routes.ts";
import { reactionRoutes } from "./features/reactions/routes.ts";
import { revisionRoutes } from "./features/revisions/routes.ts";
import { scriptRoutes } from "./features/scripts/routes.ts";
import { queueRuns } from "./features/scripts/triggers.ts";
import { searchRoutes } from "./features/search/routes.ts";
import { settingRoutes } from "./features/settings/routes.ts";
import { storageRoutes } from "./features/storage/routes.ts";
import { retagJob } from "./features/tags/retag.ts";
import { tagRoutes } from "./features/tags/routes.ts";
import { eraseExpired, eraseExpiredWithKey } from "./features/trash/expiry.ts";
import { trashJob } from "./features/trash/job.ts";
import { trashRoutes } from "./features/trash/routes.ts";
import { copySomeWithKey, duplicateJob } from "./features/tree/duplicate.ts";
import { treeRoutes } from "./features/tree/routes.ts";
import { accountRoutes } from "./features/users/account-routes.ts";
import { userRoutes } from "./features/users/routes.ts";
import { statsRoutes } from "./features/users/stats.ts";
import { vaultRoutes } from "./features/vault/routes.ts";
import { createVault } from "./features/vault/vault.ts";
import { viewRoutes } from "./features/views/routes.ts";
import { createFiles } from "./kernel/files/files.ts";
import type { Route } from "./kernel/http/route.ts";
import { type Answer, createRouter } from "./kernel/http/router.ts";
import { createJobs, pruneJobs } from "./kernel/jobs/jobs.ts";
import type { Platform } from "./kernel/platform/platform.ts";
import type { Services } from "./kernel/services.ts";
import { pruneReceipts } from "./kernel/store/receipts.ts";
import { createSteadyClock } from "./kernel/store/steady-clock.ts";
import type { Chore } from "./kernel/store/step.ts";
import { createStore, type Store } from "./kernel/store/store.ts";
import { formatOf, migrate } from "./migrations/migrate.ts";
import { markDerived, rederive } from "./model/derived/rederive.ts";
import { expiriesDue } from "./model/replica/link.ts";
import { splitOldRevisions } from "./model/revisions/rows.ts";
import { thinRevisions } from "./model/revisions/thin.ts";
import { ensureOwner } from "./model/users/users.ts";
import { fileCutOffAtTop } from "./model/write/top.ts";
import { createBackup } from "./transfer/backup/backup.ts";
import { notePendingChanges } from "./transfer/backup/last-backup.ts";
import { backupRoutes, folderRoutes } from "./transfer/backup/routes.ts";
import { createExports } from "./transfer/export/exports.ts";
import { exportRoutes } from "./transfer/export/routes.ts";
import { importJob } from "./transfer/import/job.ts";
import { importRoutes } from "./transfer/import/routes.ts";
import { removeSpentCopies } from "./transfer/import/source-copy.ts";
import { createEngine, type Engine } from "./transfer/sync/device/engine.ts";
import { relay } from "./transfer/sync/device/relay.ts";
import { syncRoutes } from "./transfer/sync/device/routes.ts";
import { pruneTransfer } from "./transfer/sync/pieces.ts";

const CLEAR_ROUTES = [
  noteRoutes,
  trashRoutes,
  editRoutes,
  revisionRoutes,
  conflictRoutes,
  searchRoutes,
  tagRoutes,
  treeRoutes,
  attributeRoutes,
  linkRoutes,
  collectionRoutes,
  journalRoutes,
  attachmentRoutes,
  fileRoutes,
  commentRoutes,
].flat();

const ROUTES = [
  CLEAR_ROUTES.map((route): Route => ({ ...route, seesClear: true })),
  viewRoutes,
  uploadRoutes,
  reactionRoutes,
  notificationRoutes,
  vaultRoutes,
  userRoutes,
  accountRoutes,
  statsRoutes,
  settingRoutes,
  tokenRoutes,
  totpRoutes,
  instanceRoutes,
  instanceSettingRoutes,
  storageRoutes,
  jobRoutes,
  exportRoutes,
  importRoutes,
  backupRoutes,
].flat();

const JOB_KINDS = [retagJob, importJob, trashJob, duplicateJob, fieldJob];

const CHORES = [splitOldRevisions];
/** These discard what is old, and concern this database alone. */
const PRUNINGS = [pruneReceipts, pruneJobs, pruneSessions];
/** These change what all of an account's devices share, so a linked device leaves them to its server. */
const EXPIRIES = [eraseExpired, reattachShown, eraseExpiredAttachments, thinRevisions, fileCutOffAtTop];

/** What one kind of host adds to the core. A device's bundle leaves the server's out. */
interface Edition {
  capabilities: readonly Capability[];
  routes(services: Services): Route[];
  chores: Chore[];
}

const DEVICE: Edition = {
  capabilities: DEVICE_CAPABILITIES,
  routes: () => [...authRoutes(), ...profileRoutes, ...folderRoutes],
  chores: [notePendingChanges],
};

export interface App {
  /** `address` is the network address of whoever sent it. */
  fetch(request: Request, address?: string): Promise<Response>;
  routes: Route[];
  services: Services;
  subscribe: Store["subscribe"];
  /** On a device that has a network. */
  sync?: Engine;
  /** For the host's own routes. */
  refusalUnlessAdmin(request: Request): Promise<Response | undefined>;
  /** Does a short slice of background work. The host calls again soon if it gives true. */
  maintain(): Promise<boolean>;
  /** Brings the backup folder up to date, if there is one. The host calls it after changes. */
  backUp(): Promise<void>;
}

/** @throws ApiError if the database is damaged or comes from a newer release. */
export function createApp(platform: Platform, edition = DEVICE): App {
  const isNew = formatOf(platform.sql) === 0;
  migrate(platform.sql);
  defineSortText(platform.sql);
  const store = createStore(platform);
  const withoutJumps = createSteadyClock(platform.sql, store);
  if (isNew) store.write(markDerived);
  if (!platform.server) ensureOwner(platform.sql, store);
  const files = createFiles(platform, store);
  const jobs = createJobs(JOB_KINDS, platform, store, files);
  const backup = createBackup({ ...platform, files: { ...platform.files, read: files.read } }, store);
  const [exports, auth] = [createExports(), createAuth(platform, store)];
  const vault = createVault({ platform, store, files, backup }, [withoutJumps(eraseExpiredWithKey), copySomeWithKey]);
  const services = { platform, store, files, jobs, backup, exports, auth, vault, capabilities: edition.capabilities };
  const sync = platform.network && createEngine(services, platform.network);
  const scripts = scriptRoutes((request, sender) => answer(request, sender));
  const routes = [...ROUTES, ...scripts, ...edition.routes(services), ...(sync ? syncRoutes(sync) : [])];
  const answer: Answer = createRouter(routes, services);
  store.observe((transaction, changes) => queueRuns(transaction, changes, platform.now()));
  return {
    fetch: async (request, address) => (sync && (await relay(services, sync, request))) || answer(request, { address }),
    sync,
    routes,
    services,
    subscribe: store.subscribe,
    refusalUnlessAdmin: (request) =>
      admit(services, request, { access: "admin" }).then(
        () => undefined,
        // A database that is too damaged to say who is an admin must still be rescued.
        (error) => (error instanceof ApiError && !error.reason ? error.toResponse() : undefined),
      ),
    backUp: () => backup.run().then(vault.finishWipe),
    async maintain() {
      // First, because it frees the room that the others may need.
      if (await files.sweep()) return true;
      if (await pruneTransfer(services)) return true;
      await removeSpentCopies(platform, store);
      platform.ensureRoom(0);
      await jobs.resume();
      await vault.settled();
      await vault.finishWipe();
      const byAge = [...expiriesDue(platform.sql, EXPIRIES), ...PRUNINGS].map(withoutJumps);
      const hasMore = [...byAge, ...CHORES, ...edition.chores].some((chore) => store.write(chore));
      return hasMore || rederive(services);
    },
  };
}
