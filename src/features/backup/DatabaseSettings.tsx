import { useQuery } from "@tanstack/preact-query";
import { ArchiveRestore, Download, Flame } from "lucide-preact";
import type { Snapshot } from "../../../worker/contract/transfer.ts";
import { apiUrl, call } from "../../api/client.ts";
import { listSnapshots, restoreFile, restoreSnapshot, startAfresh } from "../../api/database.ts";
import { download } from "../../api/download.ts";
import { syncStatus } from "../../api/host.ts";
import { isLinked } from "../../api/sync.ts";
import { t } from "../../locales/i18n.ts";
import { confirmErase } from "../../notes/actions/confirm-erase.tsx";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { formatBytes } from "../../ui/formats.ts";
import { Menu, type MenuItem } from "../../ui/Menu.tsx";
import { pickFiles } from "../../ui/pick-files.ts";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { showError, showToast } from "../../ui/toasts.ts";

export function DatabaseSettings() {
  const { data: snapshots = [], refetch } = useQuery({ queryKey: ["snapshots"], queryFn: listSnapshots, staleTime: 0 });
  const pick = () =>
    pickFiles(
      ([file]) =>
        file &&
        confirmRestore(
          t("Satchel checks “{filename}”, and then puts its notes in the place of yours.", { filename: file.name }),
          () => restoreFile(file),
        ),
      {},
    );
  return (
    <SettingGroup title={t("Database")}>
      <Setting
        title={t("SQLite file")}
        detail={t("Notes, history and settings in one file. Attachments are not in it.")}
      >
        <Button onClick={() => download(apiUrl("GET database"), showError)}>{t("Download")}</Button>
      </Setting>
      <Setting title={t("Restore from a file")} detail={t("Replace all notes with those of a downloaded SQLite file.")}>
        <Button onClick={pick}>{t("Choose a database")}</Button>
      </Setting>
      {snapshots.map((snapshot) => (
        <SnapshotSetting key={snapshot.name} snapshot={snapshot} onErased={refetch} />
      ))}
    </SettingGroup>
  );
}

/** The way on once an export has saved what a damaged database could give. */
export function StartAfresh() {
  const confirm = () =>
    openDialog(
      <FormDialog
        title={t("Start with an empty Satchel?")}
        action={t("Start and import")}
        danger
        onSubmit={startAfresh}
      >
        <p>{t("Make sure that you have an export with your latest changes. Import it next, on this page.")}</p>
        <p class="hint">{t("The damaged database is kept as a snapshot, with the notes of every profile.")}</p>
        {isLinked(syncStatus.peek()) && <p>{t("Sync stops until you link this device again in Settings → Sync.")}</p>}
      </FormDialog>,
    );
  return (
    <Setting title={t("The database is damaged")} detail={t("Start with an empty Satchel, and import your export.")}>
      <Button onClick={confirm}>{t("Start and import")}</Button>
    </Setting>
  );
}

function SnapshotSetting({ snapshot, onErased }: { snapshot: Snapshot; onErased(): unknown }) {
  const { name, cause, createTime, size } = snapshot;
  const title = {
    MIGRATION: t("Snapshot from before an update"),
    RESTORE: t("Snapshot from before a restore"),
    DAMAGE: t("Damaged database"),
  }[cause];
  const restore = () =>
    confirmRestore(t("Satchel checks this snapshot, and then puts its notes in the place of yours."), () =>
      restoreSnapshot(snapshot),
    );
  const erase = () =>
    confirmErase(t("Erase this snapshot?"), () => call("DELETE snapshots/{id}", { name }).then(onErased));
  const items = (): MenuItem[] => [
    ...(cause === "DAMAGE" ? [] : [{ label: t("Restore"), icon: ArchiveRestore, run: restore }]),
    { label: t("Download"), icon: Download, run: () => download(apiUrl("GET snapshots/{id}", { name }), showError) },
    { label: t("Erase for good"), icon: Flame, danger: true, run: erase },
  ];
  return (
    <Setting title={title} detail={`${formatMoment(new Date(createTime))} · ${formatBytes(size)}`}>
      <Menu label={t("Snapshot actions")} items={items} />
    </Setting>
  );
}

function confirmRestore(explanation: string, restore: () => Promise<unknown>): void {
  const run = () => restore().then(() => showToast({ message: t("Your notes are restored.") }));
  openDialog(
    <FormDialog title={t("Replace all notes?")} action={t("Restore")} danger onSubmit={run}>
      <p>{explanation}</p>
      <p class="hint">{t("The notes that are here now are kept as a snapshot, so you can go back to them.")}</p>
      <p class="hint">
        {t(
          "A database holds no attachments: on a new device, import an export as well, or link it to your server. A backup folder has to be chosen again.",
        )}
      </p>
      {isLinked(syncStatus.peek()) && <p>{t("Sync stops until you link this device again in Settings → Sync.")}</p>}
    </FormDialog>,
  );
}
