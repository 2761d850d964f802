import { QueryObserver } from "@tanstack/preact-query";
import type { BackupStatus } from "../../../worker/contract/transfer.ts";
import { BACKUP_STATUS_QUERY, backupStatus, refreshBackupStatus } from "../../api/backup.ts";
import { queryClient } from "../../api/cache.ts";
import { recall, shelf } from "../../api/shelf.ts";
import { t } from "../../locales/i18n.ts";
import { BACKUP_HREF } from "../../ui/href.ts";
import { navigate } from "../../ui/router.ts";
import { showError, showToast } from "../../ui/toasts.ts";
import { resumeFolder } from "./folder.ts";

const POLL_INTERVAL = { working: 1000, idle: 60_000 };
const REMINDED_AT = "backup-reminder";
const REMINDER_INTERVAL = 3 * 24 * 60 * 60 * 1000;

let toldState: string | undefined;

/** Keeps `backupStatus` current, and speaks up when a backup needs its owner. Returns a way to stop. */
export function watchBackup(): () => void {
  const observer = new QueryObserver(queryClient, {
    ...BACKUP_STATUS_QUERY,
    refetchOnWindowFocus: "always",
    refetchInterval: ({ state }) => POLL_INTERVAL[state.data?.folder?.state === "WORKING" ? "working" : "idle"],
  });
  // The page for backups may have read it already, and then nothing is announced.
  backupStatus.value = observer.getCurrentResult().data;
  return observer.subscribe(({ data }) => {
    backupStatus.value = data;
    if (data && location.hash !== BACKUP_HREF) speakUp(data);
  });
}

function speakUp({ folder, overdue }: BackupStatus): void {
  const open = () => navigate(BACKUP_HREF);
  if (folder?.pending && (folder.state === "LAPSED" || folder.state === "FAILED")) {
    if (toldState === folder.state) return;
    toldState = folder.state;
    const allow = () => resumeFolder().catch(showError).finally(refreshBackupStatus);
    showToast(
      folder.state === "LAPSED"
        ? {
            message: t("Backups are paused until you allow the folder again."),
            action: { label: t("Allow"), run: allow },
          }
        : { message: t("The backup folder cannot be written to."), action: { label: t("Details"), run: open } },
    );
  } else if (
    overdue &&
    (!folder || folder.incomplete) &&
    Date.now() - Number(recall(REMINDED_AT)) > REMINDER_INTERVAL
  ) {
    shelf.keep(REMINDED_AT, String(Date.now()));
    showToast({
      message: t("Some notes have gone a week without a backup."),
      action: { label: t("Back up"), run: open },
    });
  }
}
