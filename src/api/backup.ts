import { signal } from "@preact/signals";
import type { BackupStatus } from "../../worker/contract/transfer.ts";

/** Unknown until the first screen is drawn. */
export const backupStatus = signal<BackupStatus>();
