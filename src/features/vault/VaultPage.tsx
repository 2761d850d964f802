import { useQuery } from "@tanstack/preact-query";
import type { VaultStatus } from "../../../worker/contract/vault.ts";
import { syncStatus } from "../../api/host.ts";
import { can } from "../../api/session.ts";
import { SUMMARY_KEY } from "../../api/summaries.ts";
import { readVault } from "../../api/vault.ts";
import { vaultStatus } from "../../api/vault-status.ts";
import { plural, t } from "../../locales/i18n.ts";
import { openLocked } from "../../notes/protection/Locked.tsx";
import { askForKey } from "../../notes/protection/unlocking.tsx";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { preferences, setPreferences } from "../../ui/preferences.ts";
import { Select } from "../../ui/Select.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { startExport } from "../export/start-export.tsx";
import { handover } from "../sync/handover.ts";
import { OfflineUse } from "../sync/OfflineUse.tsx";
import { ServerNotice } from "./LockedPage.tsx";
import { lockNow } from "./locking.ts";
import { ChangePassphraseDialog, RenewKeyDialog } from "./passphrase-dialogs.tsx";

const IDLE_MINUTES = [1, 2, 5, 10, 15, 30, 60, 240, 480];

export function VaultPage() {
  const isDevice = can("VAULT");
  const { error, refetch } = useQuery({
    queryKey: [SUMMARY_KEY, "vault"],
    queryFn: readVault,
    staleTime: 0,
    enabled: isDevice,
  });
  const status = vaultStatus.value;
  return (
    <Page title={t("Protected notes")} back>
      {error && <LoadError error={error} retry={refetch} />}
      {isDevice ? (
        status && (status.state !== "UNSET" ? <Controls status={status} /> : isJoining() ? <Joining /> : <Invitation />)
      ) : (
        <>
          <ServerNotice />
          <OfflineUse />
        </>
      )}
    </Page>
  );
}

/** The account may have a passphrase that has not arrived yet, and setting up now would make a second one. */
const isJoining = () =>
  (handover.value && !handover.value.error) ||
  (syncStatus.value?.state === "SYNCING" && !syncStatus.value.lastSuccessTime);

const Joining = () => <p role="status">{t("Waiting for the first sync…")}</p>;

const Invitation = () => (
  <div class="card">
    <Setting
      title={t("Not set up")}
      detail={t(
        "A protected note is encrypted on this device, with its files and history. Neither the disk nor a server can read it. Choose a passphrase, and then “Protect” in a note’s menu.",
      )}
    >
      <Button variant="primary" onClick={() => askForKey()}>
        {t("Set up")}
      </Button>
    </Setting>
  </div>
);

function Controls({ status: { state, noteCount, closedKeyCount, isWiping } }: { status: VaultStatus }) {
  const isOpen = state === "UNLOCKED";
  const count = noteCount
    ? plural(noteCount, "{count} note is protected.", "{count} notes are protected.")
    : t("No note is protected yet. Choose “Protect” in a note’s menu, or the lock beside Save.");
  return (
    <>
      <SettingGroup title={t("Lock")}>
        <Setting title={isOpen ? t("Unlocked") : t("Locked")} detail={count}>
          <Button variant="primary" onClick={() => (isOpen ? lockNow() : askForKey())}>
            {isOpen ? t("Lock now") : t("Unlock")}
          </Button>
        </Setting>
        {isWiping && (
          <Setting
            title={t("Wiping")}
            detail={t(
              "The old plain text is still being wiped from the disk. If you close Satchel, that goes on at the next start.",
            )}
          />
        )}
        {isOpen && closedKeyCount > 0 && (
          <Setting
            title={t("Another passphrase")}
            detail={t("Notes from an archive or another device stay locked until you enter theirs, once.")}
          >
            <Button onClick={openLocked}>{t("Enter it")}</Button>
          </Setting>
        )}
        <IdleTime />
      </SettingGroup>
      <SettingGroup title={t("Keys")}>
        <Setting title={t("Passphrase")} detail={t("Nobody can reset it. A change holds on all your devices.")}>
          <Button aria-label={t("Change passphrase")} onClick={() => openDialog(<ChangePassphraseDialog />)}>
            {t("Change")}
          </Button>
        </Setting>
        <Setting title={t("Recovery key")} detail={t("Opens the notes if you forget the passphrase.")}>
          <Button onClick={() => openDialog(<RenewKeyDialog />)}>{t("Make a new key")}</Button>
        </Setting>
      </SettingGroup>
      <SettingGroup title={t("Export|noun")}>
        <Setting
          title={t("Decrypted export")}
          detail={t("Exports and backups keep protected notes encrypted. This one has all your notes as plain text.")}
        >
          <Button
            aria-label={t("Export decrypted")}
            onClick={async () => (await askForKey()) && openDialog(<ExportDialog />)}
          >
            {t("Export")}
          </Button>
        </Setting>
      </SettingGroup>
    </>
  );
}

function IdleTime() {
  const { lockMinutes = 10 } = preferences.value;
  const nameOf = (minutes: number) =>
    minutes % 60
      ? plural(minutes, "{count} minute", "{count} minutes")
      : plural(minutes / 60, "{count} hour", "{count} hours");
  return (
    <Setting title={t("Lock when idle for")} detail={t("Time asleep counts.")}>
      <Select<string>
        label={t("Lock when idle for")}
        value={String(lockMinutes)}
        options={Object.fromEntries([...IDLE_MINUTES, lockMinutes].map((minutes) => [minutes, nameOf(minutes)]))}
        onChange={(minutes) => setPreferences({ lockMinutes: Number(minutes) })}
      />
    </Setting>
  );
}

const ExportDialog = () => (
  <FormDialog
    title={t("Export everything decrypted?")}
    action={t("Export decrypted")}
    danger
    onSubmit={() => void startExport({ decrypt: true })}
  >
    <p>{t("Whoever gets this file can read your protected notes, with no passphrase.")}</p>
  </FormDialog>
);
