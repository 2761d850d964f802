import type { UseQueryResult } from "@tanstack/preact-query";
import type { DeviceList } from "../../../worker/contract/sync.ts";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource, useResource } from "../../api/people.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { LoadFailure } from "../../ui/settings/LoadFailure.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { showError, showToast } from "../../ui/toasts.ts";

export function Devices() {
  const query = useResource("GET sync/devices");
  return <DeviceGroup query={query} revoke={(name) => changeResource("DELETE sync/devices/{id}", { name })} />;
}

/** For an admin. */
export function MemberDevices({ user }: { user: User }) {
  const query = useResource("GET users/{username}/devices", { name: user.name });
  return (
    <DeviceGroup query={query} revoke={(name) => changeResource("DELETE users/{username}/devices/{id}", { name })} />
  );
}

interface DeviceGroupProps {
  query: UseQueryResult<DeviceList>;
  revoke(name: string): Promise<unknown>;
}

function DeviceGroup({ query, revoke }: DeviceGroupProps) {
  const devices = query.data?.devices;
  if (!devices && !query.error) return null;
  return (
    <SettingGroup title={t("Linked devices")}>
      <LoadFailure query={query} />
      {devices?.length === 0 && (
        <Setting title={t("None yet")} detail={t("Open Settings → Sync in Satchel on a device to link it.")} />
      )}
      {devices?.map(({ name, displayName, createTime, lastSyncTime, current }) => {
        const title = displayName || t("Unnamed device");
        const last = lastSyncTime && t("Last synced: {time}", { time: formatMoment(new Date(lastSyncTime)) });
        // Devices often share a name.
        const linked = t("Linked: {time}", { time: formatMoment(new Date(createTime)) });
        const detail = current ? t("This device") : `${last || t("Never synced")} · ${linked}`;
        return (
          <Setting key={name} title={title} detail={detail}>
            {!current && (
              <Button
                aria-label={t("Revoke {name}", { name: title })}
                onClick={() => revoke(name).then(() => sayRevoked(title), showError)}
              >
                {t("Revoke")}
              </Button>
            )}
          </Setting>
        );
      })}
    </SettingGroup>
  );
}

const sayRevoked = (title: string) =>
  showToast({ message: t("“{name}” no longer syncs. It keeps the notes that it has.", { name: title }) });
