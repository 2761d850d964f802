import type { User } from "../../../worker/contract/users.ts";
import { nameOf, useResource } from "../../api/people.ts";
import { t } from "../../locales/i18n.ts";
import { Dialog } from "../../ui/Dialog.tsx";
import { SettingGroup } from "../../ui/settings/Setting.tsx";
import { Sessions, TokenRows, useTokens } from "../account/AccessLists.tsx";
import { MemberDevices } from "../sync/Devices.tsx";

/** All that acts as a member at present, for an admin to revoke. */
export function MemberAccess({ user }: { user: User }) {
  const sessions = useResource("GET users/{username}/sessions", { name: user.name }).data?.sessions;
  const devices = useResource("GET users/{username}/devices", { name: user.name }).data?.devices;
  const tokens = useTokens(user).data?.personalAccessTokens;
  const hasNone = [sessions, devices, tokens].every((list) => list?.length === 0);
  return (
    <Dialog title={t("Access of {name}", { name: nameOf(user) })}>
      <div>
        <Sessions user={user} title={t("Sessions")} />
        {devices?.length !== 0 && <MemberDevices user={user} />}
        {tokens?.length !== 0 && (
          <SettingGroup title={t("Access tokens")}>
            <TokenRows user={user} />
          </SettingGroup>
        )}
      </div>
      {hasNone && <p>{t("No sessions, linked devices or access tokens.")}</p>}
      <p class="hint">{t("Revoking does not stop them from signing in again. Archiving does.")}</p>
    </Dialog>
  );
}
