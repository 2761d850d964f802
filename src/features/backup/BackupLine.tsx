import { HardDriveDownload } from "lucide-preact";
import type { BackupStatus } from "../../../worker/contract/transfer.ts";
import { backupStatus } from "../../api/backup.ts";
import { t } from "../../locales/i18n.ts";
import { formatMoment } from "../../ui/dates.ts";
import { BACKUP_HREF } from "../../ui/href.ts";

export function BackupLine() {
  const status = backupStatus.value;
  const { lastBackupTime, pendingSince, overdue } = status ?? {};
  const trouble = status && troubleOf(status);
  const last = lastBackupTime && t("Backed up: {time}", { time: formatMoment(new Date(lastBackupTime)) });
  return (
    <a class={overdue || trouble ? "sidebar-link backup-line due" : "sidebar-link backup-line"} href={BACKUP_HREF}>
      <HardDriveDownload />
      <span>{trouble || last || (pendingSince ? t("No backup yet") : t("Backup and import"))}</span>
    </a>
  );
}

function troubleOf({ folder, incompleteExport, damage }: BackupStatus): string | undefined {
  if (folder?.state === "LAPSED" || folder?.state === "FAILED") return t("Backups are paused");
  if (incompleteExport || folder?.incomplete) return t("Backup is incomplete");
  return damage && t("Damage found");
}
