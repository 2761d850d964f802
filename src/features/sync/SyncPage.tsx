import "./sync.css";
import { useQuery } from "@tanstack/preact-query";
import type { SyncStatus } from "../../../worker/contract/sync.ts";
import { can } from "../../api/session.ts";
import { isLinked, SYNC_QUERY } from "../../api/sync.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { LoadError } from "../../ui/LoadError.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { AwaitingUnlock } from "./AwaitingUnlock.tsx";
import { ConflictedNotes } from "./ConflictedNotes.tsx";
import { calmStatus } from "./calm-status.ts";
import { Devices } from "./Devices.tsx";
import { finishHandover, handover, ownAddress } from "./handover.ts";
import { LinkForm } from "./LinkForm.tsx";
import { LinkSettings, LinkStatus } from "./LinkSettings.tsx";
import { Log } from "./Log.tsx";
import { OfflineUse } from "./OfflineUse.tsx";
import { Refusals } from "./Refusals.tsx";

export const SyncPage = () => (
  <Page title={t("Sync")} back>
    {can("SYNC") ? <OnDevice /> : <OnServer />}
  </Page>
);

const OnServer = () => (
  <>
    <OfflineUse />
    <ConflictedNotes />
    <Devices />
  </>
);

function OnDevice() {
  const { error, refetch } = useQuery(SYNC_QUERY);
  const status = calmStatus.value;
  if (!status) return error && <LoadError error={error} retry={refetch} />;
  return (
    <>
      {isLinked(status) ? <Linked status={status} /> : <Unlinked status={status} />}
      <Log status={status} />
    </>
  );
}

function Linked({ status }: { status: SyncStatus }) {
  const isRevoked = status.lastErrorReason === "LINK_REVOKED";
  return (
    <>
      <LinkStatus status={status} />
      {isRevoked && (
        <SettingGroup title={t("Sign in again")}>
          <LinkForm
            serverUrl={status.serverUrl}
            username={status.username}
            deviceName={status.deviceName}
            intro={t("Nothing is lost. What you write here waits, and is merged once you have signed in.")}
            action={t("Sign in")}
          />
        </SettingGroup>
      )}
      {status.lockedCount > 0 && <AwaitingUnlock />}
      {status.refusedCount > 0 && <Refusals count={status.refusedCount} />}
      <ConflictedNotes />
      <LinkSettings status={status} />
      {!isRevoked && status.state !== "OFFLINE" && <Devices />}
    </>
  );
}

function Unlinked({ status: { serverUrl, username, deviceName } }: { status: SyncStatus }) {
  const error = handover.value?.error;
  if (handover.value && !error) return <p role="status">{t("Linking this device…")}</p>;
  return (
    <>
      {error && (
        <SettingGroup title={t("Offline use")}>
          <Setting
            title={t("This device could not be linked")}
            detail={
              <>
                <p class="error" role="alert">
                  {error}
                </p>
                {t("Your notes are safe on the server. Try again, or sign in below.")}
              </>
            }
          >
            <Button onClick={finishHandover}>{t("Try again")}</Button>
          </Setting>
        </SettingGroup>
      )}
      <SettingGroup title={t("Link to a server")}>
        <LinkForm
          serverUrl={error ? ownAddress() : serverUrl}
          username={username}
          deviceName={deviceName}
          intro={t(
            "A Satchel server keeps your devices in step, and each still works offline. The notes here and those in your account are joined: neither replaces the other.",
          )}
          action={t("Link this device")}
        />
      </SettingGroup>
      <ConflictedNotes />
    </>
  );
}
