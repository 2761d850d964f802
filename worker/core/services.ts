import type { Capability } from "../contract/instance.ts";
import type { Files } from "./attachments/files.ts";
import type { Auth } from "./auth/auth.ts";
import type { Backup } from "./backup/backup.ts";
import type { Exports } from "./export/exports.ts";
import type { Jobs } from "./jobs/jobs.ts";
import type { Platform } from "./platform.ts";
import type { Store } from "./store/store.ts";
import type { Vault } from "./vault/vault.ts";

/** The parts of one running core. */
export interface Services {
  platform: Platform;
  store: Store;
  files: Files;
  jobs: Jobs;
  exports: Exports;
  backup: Backup;
  auth: Auth;
  vault: Vault;
  capabilities: readonly Capability[];
}
