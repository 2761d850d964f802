import { ApiError } from "../contract/errors.ts";
import { type Capability, DEVICE_CAPABILITIES } from "../contract/instance.ts";
import { fileRoutes } from "./attachments/file-routes.ts";
import { createFiles } from "./attachments/files.ts";
import { attachmentRoutes } from "./attachments/routes.ts";
import { eraseExpiredAttachments, reattachShown } from "./attachments/trash.ts";
import { uploadRoutes } from "./attachments/upload-routes.ts";
import { fieldJob } from "./attributes/fields/job.ts";
import { attributeRoutes } from "./attributes/routes.ts";
import { admit } from "./auth/admit.ts";
import { createAuth } from "./auth/auth.ts";
import { profileRoutes } from "./auth/profile-routes.ts";
import { authRoutes } from "./auth/routes.ts";
import { pruneSessions } from "./auth/sessions.ts";
import { tokenRoutes } from "./auth/token-routes.ts";
import { totpRoutes } from "./auth/totp-routes.ts";
import { createBackup } from "./backup/backup.ts";
import { notePendingChanges } from "./backup/last-backup.ts";
import { backupRoutes, folderRoutes } from "./backup/routes.ts";
import { collectionRoutes } from "./collections/routes.ts";
import { defineSortText } from "./collections/sort-text.ts";
import { commentRoutes } from "./comments/routes.ts";
import { conflictRoutes } from "./conflicts/routes.ts";
import { createExports } from "./export/exports.ts";
import { exportRoutes } from "./export/routes.ts";
import type { Route } from "./http/route.ts";
import { type Answer, createRouter } from "./http/router.ts";
import { importJob } from "./import/job.ts";
import { importRoutes } from "./import/routes.ts";
import { removeSpentCopies } from "./import/source-copy.ts";
import { instanceRoutes } from "./instance/routes.ts";
import { instanceSettingRoutes } from "./instance/setting-routes.ts";
import { createJobs, pruneJobs } from "./jobs/jobs.ts";
import { jobRoutes } from "./jobs/routes.ts";
import { journalRoutes } from "./journal/routes.ts";
import { linkRoutes } from "./links/routes.ts";
import { editRoutes } from "./notes/edit-routes.ts";
import { markDerived, rederive } from "./notes/rederive.ts";
import { noteRoutes } from "./notes/routes.ts";
import { eraseExpired, eraseExpiredWithKey } from "./notes/trash-expiry.ts";
import { trashJob } from "./notes/trash-job.ts";
import { trashRoutes } from "./notes/trash-routes.ts";
import { notificationRoutes } from "./notifications/routes.ts";
import type { Platform } from "./platform.ts";
import { reactionRoutes } from "./reactions/routes.ts";
import { revisionRoutes } from "./revisions/routes.ts";
import { splitOldRevisions } from "./revisions/rows.ts";
import { thinRevisions } from "./revisions/thin.ts";
import { scriptRoutes } from "./scripts/routes.ts";
import { queueRuns } from "./scripts/triggers.ts";
import { searchRoutes } from "./search/routes.ts";
import type { Services } from "./services.ts";
import { settingRoutes } from "./settings/routes.ts";
import { storageRoutes } from "./storage/routes.ts";
import type { Chore } from "./store/chore.ts";
import { formatOf, migrate } from "./store/migrate.ts";
import { pruneReceipts } from "./store/receipts.ts";
import { createSteadyClock } from "./store/steady-clock.ts";
import { createStore, type Store } from "./store/store.ts";
import { createEngine, type Engine } from "./sync/device/engine.ts";
import { expiriesDue } from "./sync/device/link.ts";
import { relay } from "./sync/device/relay.ts";
import { syncRoutes } from "./sync/device/routes.ts";
import { pruneTransfer } from "./sync/pieces.ts";
import { retagJob } from "./tags/retag.ts";
import { tagRoutes } from "./tags/routes.ts";
import { copySomeWithKey, duplicateJob } from "./tree/duplicate.ts";
import { treeRoutes } from "./tree/routes.ts";
import { fileCutOffAtTop } from "./tree/top.ts";
import { accountRoutes } from "./users/account-routes.ts";
import { userRoutes } from "./users/routes.ts";
import { statsRoutes } from "./users/stats.ts";
import { ensureOwner } from "./users/users.ts";
import { vaultRoutes } from "./vault/routes.ts";
import { createVault } from "./vault/vault.ts";
import { viewRoutes } from "./views/routes.ts";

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
