import type { Capability } from "../contract/instance.ts";
import type { Auth } from "./auth/auth.ts";
import type { Backup } from "./backup/backup.ts";
import type { Exports } from "./export/exports.ts";
import type { Jobs } from "./jobs/jobs.ts";
import type { Stores } from "./stores.ts";
import type { Vault } from "./vault/vault.ts";

/** The parts of one running core. */
export interface Services extends Stores {
  jobs: Jobs;
  exports: Exports;
  backup: Backup;
  auth: Auth;
  vault: Vault;
  capabilities: readonly Capability[];
}
