import { signal } from "@preact/signals";
import type { BackupStatus } from "../../worker/contract/transfer.ts";
import { queryClient } from "./cache.ts";
import { call } from "./client.ts";
import { SUMMARY_KEY } from "./summaries.ts";

/** Unknown until the first screen is drawn. */
export const backupStatus = signal<BackupStatus>();

export const BACKUP_STATUS_QUERY = {
  queryKey: [SUMMARY_KEY, "backup"],
  queryFn: () => call("GET backup"),
};

export const refreshBackupStatus = () => queryClient.invalidateQueries({ queryKey: BACKUP_STATUS_QUERY.queryKey });
