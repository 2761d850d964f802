import { useMutation } from "@tanstack/preact-query";
import type { SyncStatus } from "../../../worker/contract/sync.ts";
import { refreshResources } from "../../api/people.ts";
import { patchSync, readSync, runSync, unlink } from "../../api/sync.ts";
import { plural, t, tMessage } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { Select } from "../../ui/Select.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { showError, showToast } from "../../ui/toasts.ts";
import { summaryOf } from "./summary.ts";

const useRound = (compare: boolean) =>
  useMutation({ mutationFn: () => runSync({ compare }), onError: showError, onSettled: () => void refreshResources() });

export function LinkStatus({ status }: { status: SyncStatus }) {
  const { state, serverUrl, username, pendingCount, conflictCount, receivedCount, lastSuccessTime, lastErrorInfo } =
    status;
  const round = useRound(false);
  const facts = [
    state === "OFFLINE" && t("The server cannot be reached."),
    conflictCount > 0 &&
      plural(conflictCount, "{count} note has overlapping edits.", "{count} notes have overlapping edits."),
    state === "SYNCING" &&
      receivedCount > 0 &&
      plural(receivedCount, "{count} change received.", "{count} changes received."),
    pendingCount > 0 &&
      plural(pendingCount, "{count} change is on this device alone.", "{count} changes are on this device alone."),
    lastSuccessTime && t("Last synced: {time}", { time: formatMoment(new Date(lastSuccessTime)) }),
  ];
  const detail = (
    <>
      {lastErrorInfo && state !== "OFFLINE" && <p class="error">{tMessage(lastErrorInfo)}</p>}
      {facts.map((fact) => fact && <p key={fact}>{fact}</p>)}
    </>
  );
  return (
    <SettingGroup
      title={t("Linked as {username} to {server}", { username, server: serverUrl.replace(/^https:\/\//, "") })}
    >
      <Setting title={summaryOf(status).label} detail={detail}>
        <Button busy={round.isPending} onClick={() => round.mutate()}>
          {t("Sync now")}
        </Button>
      </Setting>
    </SettingGroup>
  );
}

export function LinkSettings({ status: { fetchFiles, missingFileCount } }: { status: SyncStatus }) {
  const check = useRound(true);
  const outcome =
    check.data &&
    (check.data.lastErrorInfo
      ? tMessage(check.data.lastErrorInfo)
      : t("Checked. Whatever was repaired is in the log."));
  return (
    <SettingGroup title={t("This device")}>
      <Setting
        title={t("Fetch files")}
        detail={
          missingFileCount > 0
            ? plural(missingFileCount, "{count} file is on the server alone.", "{count} files are on the server alone.")
            : t("Every file is on this device.")
        }
      >
        <Select
          label={t("Fetch files")}
          value={fetchFiles}
          options={{ ALL: t("All of them"), OPENED: t("Only when opened") }}
          onChange={(fetchFiles) => patchSync({ fetchFiles })}
        />
      </Setting>
      <Setting
        title={t("Check against the server")}
        detail={
          <span role="status">{outcome || t("Compare everything here with the server, and repair what differs.")}</span>
        }
      >
        <Button busy={check.isPending} onClick={() => check.mutate()}>
          {check.isPending ? t("Checking…") : t("Check now")}
        </Button>
      </Setting>
      <Setting title={t("Stop syncing")} detail={t("Your notes stay on this device, and on the server.")}>
        <Button onClick={() => askToUnlink().catch(showError)}>{t("Unlink")}</Button>
      </Setting>
    </SettingGroup>
  );
}

/** Asks first if one side lacks something. */
async function askToUnlink(): Promise<void> {
  const { pendingCount, missingFileCount } = await readSync();
  const run = () => unlink().then(() => showToast({ message: t("Unlinked. Your notes stay on this device.") }));
  if (pendingCount + missingFileCount === 0) return run();
  openDialog(
    <FormDialog title={t("Not everything is synced")} action={t("Unlink anyway")} danger onSubmit={run}>
      {pendingCount > 0 && (
        <p>
          {plural(
            pendingCount,
            "{count} change has not reached the server. It stays on this device.",
            "{count} changes have not reached the server. They stay on this device.",
          )}
        </p>
      )}
      {missingFileCount > 0 && (
        <p>
          {plural(
            missingFileCount,
            "{count} file is on the server alone, and will not open here.",
            "{count} files are on the server alone, and will not open here.",
          )}
        </p>
      )}
      <p class="hint">{t("Linking to the same account again catches up.")}</p>
    </FormDialog>,
  );
}
