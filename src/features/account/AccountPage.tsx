import type { Credentials } from "../../../worker/contract/auth.ts";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource, useResource } from "../../api/people.ts";
import { serverAddress } from "../../api/server-address.ts";
import { can, hasOthers } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { showError } from "../../ui/toasts.ts";
import { ProofDialog } from "../sign-in/Proof.tsx";
import { goToProvider } from "../sign-in/provider.ts";
import { endSession } from "../sign-in/session.ts";
import { signOut } from "../sign-in/sign-out.tsx";
import { useCanSignOut } from "../sign-in/use-can-sign-out.ts";
import { Sessions } from "./AccessLists.tsx";
import { DeleteUserDialog } from "./DeleteUserDialog.tsx";
import { PasswordDialog } from "./PasswordDialog.tsx";
import { TwoStep } from "./TwoStep.tsx";

export function AccountPage({ user }: { user: User }) {
  const { data: credentials, error, refetch } = useResource("GET users/{username}/credentials", { name: user.name });
  const canSignOut = useCanSignOut();
  if (!credentials) {
    return (
      <Page title={t("Account")} back>
        {error && <LoadError error={error} retry={refetch} />}
      </Page>
    );
  }
  const signsIn = hasOthers() || credentials.hasPassword;
  return (
    <Page title={t("Account")} back>
      <SettingGroup title={signsIn ? t("Signed in as {username}", { username: user.username }) : t("You")}>
        <Setting title={t("Password")} detail={!credentials.hasPassword && t("None is set.")}>
          <Button onClick={() => openDialog(<PasswordDialog user={user} />)}>
            {credentials.hasPassword ? t("Change password") : t("Set a password")}
          </Button>
        </Setting>
        {credentials.hasPassword && <TwoStep user={user} credentials={credentials} />}
        {can("SSO") && <Identities user={user} credentials={credentials} />}
        {canSignOut && signsIn && (
          <Setting title={t("This session")}>
            <Button onClick={signOut}>{t("Sign out")}</Button>
          </Setting>
        )}
      </SettingGroup>
      {can("SESSIONS") && <Sessions user={user} title={t("Where you are signed in")} />}
      {can("LINKED") && (
        <p class="hint">
          {t(
            "To link a sign-in provider or delete this account, open {address} in a browser that does not keep its notes offline, such as a private window.",
            { address: serverAddress() },
          )}
        </p>
      )}
      {hasOthers() && !can("LINKED") && (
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

function Identities({ user, credentials }: { user: User; credentials: Credentials }) {
  const providers = useResource("GET identity-providers").data?.identityProviders ?? [];
  const identities =
    useResource("GET users/{username}/linkedIdentities", { name: user.name }).data?.linkedIdentities ?? [];
  return providers.map((provider) => {
    const linked = identities.find(({ idpName }) => idpName === provider.name);
    // The provider sends people back to the server's page, which a device is not.
    if (!linked && can("LINKED")) return null;
    function act() {
      if (linked)
        return changeResource("DELETE users/{username}/linkedIdentities/{id}", { name: linked.name }).catch(showError);
      // A password is asked for on the way back, so that it is stored nowhere meanwhile.
      if (credentials.hasPassword || credentials.confirmedByProvider) return goToProvider(provider);
      openDialog(<ProofDialog title={provider.title} action={t("Link|verb")} onProof={() => goToProvider(provider)} />);
    }
    return (
      <Setting
        key={provider.name}
        title={provider.title}
        detail={
          linked ? t("Linked as {identifier}", { identifier: linked.externUid }) : t("Link it to sign in with it.")
        }
      >
        <Button onClick={act}>{linked ? t("Unlink") : t("Link|verb")}</Button>
      </Setting>
    );
  });
}
