import type { Capability } from "../../contract/instance.ts";
import type { Auth } from "../features/auth/auth.ts";
import type { Vault } from "../features/vault/vault.ts";
import type { Backup } from "../transfer/backup/backup.ts";
import type { Exports } from "../transfer/export/exports.ts";
import type { Jobs } from "./jobs/jobs.ts";
import type { Stores } from "./stores.ts";

/** The parts of one running core. */
export interface Services extends Stores {
  jobs: Jobs;
  exports: Exports;
  backup: Backup;
  auth: Auth;
  vault: Vault;
  capabilities: readonly Capability[];
}
