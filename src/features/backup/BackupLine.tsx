import { HardDriveDownload } from "lucide-preact";
import { backupStatus } from "../../api/backup.ts";
import { formatMoment } from "../../ui/dates.ts";
import { BACKUP_HREF } from "../../ui/href.ts";
import { t } from "../../ui/i18n.ts";

export function BackupLine() {
  const { lastBackupTime, pendingSince, overdue, folder } = backupStatus.value ?? {};
  const isPaused = folder?.state === "LAPSED" || folder?.state === "FAILED";
  const last = lastBackupTime && t("Backed up: {time}", { time: formatMoment(new Date(lastBackupTime)) });
  return (
    <a class={overdue || isPaused ? "sidebar-link backup-line due" : "sidebar-link backup-line"} href={BACKUP_HREF}>
      <HardDriveDownload />
      <span>
        {isPaused ? t("Backups are paused") : last || (pendingSince ? t("No backup yet") : t("Backup and import"))}
      </span>
    </a>
  );
}
