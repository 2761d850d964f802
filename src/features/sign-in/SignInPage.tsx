import { useState } from "preact/hooks";
import type { IdentityProviderList } from "../../../worker/contract/identity-providers.ts";
import type { InstanceProfile } from "../../../worker/contract/instance.ts";
import { useInstanceSetting, useResource } from "../../api/people.ts";
import { me } from "../../api/session.ts";
import { Button } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { navigate } from "../../ui/router.ts";
import { CredentialsForm } from "./CredentialsForm.tsx";
import { goToProvider } from "./provider.ts";

export function SignInPage({ instance }: { instance: InstanceProfile }) {
  const [mode, setMode] = useState<"usual" | "new" | "admin">("usual");
  const rules = useInstanceSetting("GENERAL").data?.generalSetting;
  const providers = useResource<IdentityProviderList>("identity-providers").data?.identityProviders;
  if (!rules || !providers) return null;
  if (instance.needsSetup) {
    return (
      <div class="card stack">
        <h1>{t("Set up this server")}</h1>
        <p class="hint">{t("The first account is the admin. It can add members, and decide who may sign up.")}</p>
        <CredentialsForm isNew />
      </div>
    );
  }
  const takesPassword = !rules.disallowPasswordAuth || mode === "admin" || providers.length === 0;
  return (
    <>
      <div class="card stack">
        <h1>{mode === "new" ? t("Create an account") : t("Sign in")}</h1>
        {me.value ? (
          <p role="status">
            {t("Your session has ended. What you were writing is kept in this tab until you sign in again.")}
          </p>
        ) : (
          rules.customProfile.description && <p class="hint">{rules.customProfile.description}</p>
        )}
        {takesPassword && <CredentialsForm key={mode} isNew={mode === "new"} />}
        {providers.map((provider) => (
          <Button key={provider.name} onClick={() => goToProvider(provider)}>
            {t("Continue with {provider}", { provider: provider.title })}
          </Button>
        ))}
      </div>
      {!takesPassword && (
        <Button variant="quiet" onClick={() => setMode("admin")}>
          {t("Sign in as an admin")}
        </Button>
      )}
      {!rules.disallowUserRegistration && !rules.disallowPasswordAuth && (
        <Button variant="quiet" onClick={() => setMode(mode === "new" ? "usual" : "new")}>
          {mode === "new" ? t("I have an account") : t("Create an account")}
        </Button>
      )}
      {instance.publicAccess && (
        <Button variant="quiet" onClick={() => navigate("#/explore")}>
          {t("Read the public notes")}
        </Button>
      )}
    </>
  );
}
