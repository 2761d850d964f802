import type { Credentials, SessionList } from "../../../worker/contract/auth.ts";
import type { IdentityProviderList, LinkedIdentityList } from "../../../worker/contract/identity-providers.ts";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource, useResource } from "../../api/people.ts";
import { can, hasOthers } from "../../api/session.ts";
import { Button } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { t } from "../../ui/i18n.ts";
import { showError } from "../../ui/toasts.ts";
import { Setting, SettingGroup } from "../settings/Setting.tsx";
import { LoadError } from "../shell/LoadError.tsx";
import { Page } from "../shell/Page.tsx";
import { goToProvider } from "../sign-in/provider.ts";
import { endSession } from "../sign-in/session.ts";
import { signOut } from "../sign-in/sign-out.tsx";
import { DeleteUserDialog } from "./DeleteUserDialog.tsx";
import { PasswordDialog } from "./PasswordDialog.tsx";
import { ProfileSetting } from "./ProfileSetting.tsx";
import { TwoStep } from "./TwoStep.tsx";

/** The more particular come first, because each browser's name for itself has the others' in it. */
const BROWSERS = {
  Edg: "Edge",
  OPR: "Opera",
  Firefox: "Firefox",
  FxiOS: "Firefox",
  CriOS: "Chrome",
  Chrome: "Chrome",
  Safari: "Safari",
};
const SYSTEMS = {
  Android: "Android",
  iPhone: "iPhone",
  iPad: "iPad",
  Windows: "Windows",
  Macintosh: "Mac",
  CrOS: "ChromeOS",
  Linux: "Linux",
};

export function AccountPage({ user }: { user: User }) {
  const { data: credentials, error, refetch } = useResource<Credentials>(`${user.name}/credentials`);
  if (!credentials) {
    return (
      <Page title={t("Account")} back>
        {error && <LoadError error={error} retry={refetch} />}
      </Page>
    );
  }
  return (
    <Page title={t("Account")} back>
      <SettingGroup title={t("Signed in as {username}", { username: user.username })}>
        <ProfileSetting user={user} />
        <Setting title={t("Password")} detail={!credentials.hasPassword && t("None is set.")}>
          <Button onClick={() => openDialog(<PasswordDialog user={user} />)}>
            {credentials.hasPassword ? t("Change password") : t("Set a password")}
          </Button>
        </Setting>
        {credentials.hasPassword && <TwoStep user={user} credentials={credentials} />}
        {can("SSO") && <Identities user={user} />}
        {(hasOthers() || credentials.hasPassword) && (
          <Setting title={t("This session")}>
            <Button onClick={signOut}>{t("Sign out")}</Button>
          </Setting>
        )}
      </SettingGroup>
      {can("SESSIONS") && <Sessions user={user} />}
      {hasOthers() && (
        <SettingGroup title={t("For good")}>
          <Setting title={t("Delete this account")} detail={t("With all your notes and files. Export them first.")}>
            <Button
              variant="danger"
              onClick={() => openDialog(<DeleteUserDialog user={user} onDeleted={endSession} />)}
            >
              {t("Delete account")}
            </Button>
          </Setting>
        </SettingGroup>
      )}
    </Page>
  );
}

function Identities({ user }: { user: User }) {
  const providers = useResource<IdentityProviderList>("identity-providers").data?.identityProviders ?? [];
  const identities = useResource<LinkedIdentityList>(`${user.name}/linkedIdentities`).data?.linkedIdentities ?? [];
  return providers.map((provider) => {
    const linked = identities.find(({ idpName }) => idpName === provider.name);
    const act = () => (linked ? changeResource("DELETE", linked.name).catch(showError) : goToProvider(provider));
    return (
      <Setting
        key={provider.name}
        title={provider.title}
        detail={
          linked ? t("Linked as {identifier}", { identifier: linked.externUid }) : t("Link it to sign in with it.")
        }
      >
        <Button onClick={act}>{linked ? t("Unlink") : t("Link")}</Button>
      </Setting>
    );
  });
}

function Sessions({ user }: { user: User }) {
  const sessions = useResource<SessionList>(`${user.name}/sessions`).data?.sessions ?? [];
  return (
    <SettingGroup title={t("Where you are signed in")}>
      {sessions.map(({ name, userAgent, address, lastUseTime, current }) => (
        <Setting
          key={name}
          title={describe(userAgent)}
          detail={`${current ? t("This browser") : formatMoment(new Date(lastUseTime))} · ${address}`}
        >
          {!current && <Button onClick={() => changeResource("DELETE", name).catch(showError)}>{t("Revoke")}</Button>}
        </Setting>
      ))}
    </SettingGroup>
  );
}

function describe(userAgent: string): string {
  const [browser, system] = [BROWSERS, SYSTEMS].map(
    (names) => Object.entries(names).find(([mark]) => userAgent.includes(mark))?.[1],
  );
  return browser && system
    ? t("{browser} on {system}", { browser, system })
    : userAgent.slice(0, 60) || t("Unknown program");
}
