import { useMutation, useQuery } from "@tanstack/preact-query";
import { Download } from "lucide-preact";
import type { BackupStatus } from "../../../worker/contract/transfer.ts";
import { BACKUP_STATUS_QUERY, refreshBackupStatus } from "../../api/backup.ts";
import { call } from "../../api/client.ts";
import { can, ownsStorage } from "../../api/session.ts";
import { plural, t, tMessage } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { Page } from "../../ui/page/Page.tsx";
import { AcceptDamage } from "../../ui/settings/AcceptDamage.tsx";
import { FindingsList } from "../../ui/settings/FindingsList.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { showError } from "../../ui/toasts.ts";
import { exportNotes } from "../export/export-notes.ts";
import { ImportSettings } from "../import/ImportSettings.tsx";
import { DatabaseSettings, StartAfresh } from "./DatabaseSettings.tsx";
import { canPickFolder, chooseFolder, resumeFolder, stopFolder } from "./folder.ts";

export function BackupPage() {
  const { data: status } = useQuery({ ...BACKUP_STATUS_QUERY, staleTime: 0 });
  const ownsDevice = can("DEVICE_STORAGE") && ownsStorage();
  const exporting = useMutation({ mutationFn: () => exportNotes() });
  return (
    <Page title={t("Backup and import")} back>
      <SettingGroup title={t("Backup")}>
        {can("DEVICE_STORAGE") && <Setting title={t("Last backup")} detail={status ? lastBackup(status) : "…"} />}
        {status && <Trouble {...status} />}
        {status?.damage?.hasDamagedTexts && <AcceptDamage accept={acceptOwnDamage} />}
        {ownsDevice && status?.incompleteExport?.isDatabaseDamaged && <StartAfresh />}
        <Setting
          title={t("Export everything")}
          detail={t("One ZIP of Markdown files, with attachments, history and settings. It opens in Obsidian too.")}
        >
          <Button variant="primary" icon={Download} busy={exporting.isPending} onClick={() => exporting.mutate()}>
            {t("Export")}
          </Button>
        </Setting>
        {ownsDevice && <BackupFolder folder={status?.folder} />}
      </SettingGroup>
      <ImportSettings />
      {ownsDevice && <DatabaseSettings />}
    </Page>
  );
}

const acceptOwnDamage = () => call("POST backup:acceptDamage").then(refreshBackupStatus);

function Trouble({ incompleteExport, damage, folder }: BackupStatus) {
  if (incompleteExport) {
    const time = formatMoment(new Date(incompleteExport.time));
    const detail = (
      <>
        <p>{t("{time}. It does not count as a backup. Export again once this is mended.", { time })}</p>
        <FindingsList {...incompleteExport} />
      </>
    );
    return <Setting title={t("The last export is incomplete")} detail={detail} />;
  }
  // An incomplete folder lists them itself.
  if (!damage || folder?.state === "INCOMPLETE") return null;
  return <Setting title={t("Damage found")} detail={<FindingsList {...damage} />} />;
}

function lastBackup({ lastBackupTime, pendingSince, folder }: BackupStatus): string {
  if (!lastBackupTime && can("LINKED")) return t("Never. Sync is no backup: what you erase here is erased everywhere.");
  if (!lastBackupTime) return t("Never. Until there is one, this browser holds the only copy of your notes.");
  const time = formatMoment(new Date(lastBackupTime));
  if (folder?.incomplete && !pendingSince) return time;
  return pendingSince ? t("{time}. Notes have changed since.", { time }) : t("{time}. It has every note.", { time });
}

function BackupFolder({ folder }: Pick<BackupStatus, "folder">) {
  const act = (action: () => Promise<void>) => () => action().catch(showError).finally(refreshBackupStatus);
  if (!folder) {
    const detail = canPickFolder()
      ? t("Satchel keeps a Markdown copy of every note in a folder of your choice, as you write.")
      : t("This browser cannot keep a folder up to date. Chrome and Edge on a computer can.");
    return (
      <Setting title={t("Backup folder")} detail={detail}>
        {canPickFolder() && <Button onClick={act(chooseFolder)}>{t("Choose where")}</Button>}
      </Setting>
    );
  }
  const { name, state, pending, errorInfo, incomplete, isDatabaseDamaged } = folder;
  const error = errorInfo ? tMessage(errorInfo) : "";
  const detail = {
    CURRENT: t("“{name}” is up to date.", { name }),
    WORKING: plural(pending, "Writing {count} change to “{name}”…", "Writing {count} changes to “{name}”…", { name }),
    INCOMPLETE: (
      <>
        <p>
          {isDatabaseDamaged || incomplete?.hasDamagedTexts
            ? t("Backup is incomplete")
            : t("“{name}” is incomplete. Satchel adds these files as soon as it has them.", { name })}
        </p>
        {incomplete && <FindingsList {...incomplete} />}
      </>
    ),
    LAPSED: <span class="error">{t("Paused: the browser’s permission for “{name}” has lapsed.", { name })}</span>,
    FAILED: <span class="error">{t("“{name}” cannot be written to. {error}", { name, error })}</span>,
  };
  return (
    <Setting title={t("Backup folder")} detail={detail[state]}>
      <div class="row">
        {state === "LAPSED" && <Button onClick={act(resumeFolder)}>{t("Allow")}</Button>}
        {state === "FAILED" && <Button onClick={act(resumeFolder)}>{t("Try again")}</Button>}
        <Button onClick={act(stopFolder)}>{t("Stop")}</Button>
      </div>
    </Setting>
  );
}
