import { CloudAlert, CloudCheck, CloudOff, LockKeyhole, type LucideIcon, RefreshCw } from "lucide-preact";
import type { SyncStatus } from "../../../worker/contract/sync.ts";
import { t } from "../../locales/i18n.ts";

export const needsAttention = ({ state, refusedCount, conflictCount, lockedCount }: SyncStatus) =>
  state === "ATTENTION" || lockedCount > 0 || refusedCount + conflictCount > 0;

/** The status in a few words. */
export function summaryOf(status: SyncStatus): { icon: LucideIcon; label: string } {
  const { state, pendingCount: count } = status;
  if (status.lockedCount) return { icon: LockKeyhole, label: t("Unlock to sync") };
  if (needsAttention(status)) return { icon: CloudAlert, label: t("Sync needs attention") };
  if (state === "OFFLINE")
    return { icon: CloudOff, label: count ? t("Offline, {count} waiting", { count }) : t("Offline") };
  if (count) return { icon: RefreshCw, label: t("{count} waiting", { count }) };
  return state === "SYNCING" ? { icon: RefreshCw, label: t("Syncing…") } : { icon: CloudCheck, label: t("Synced") };
}
