import { useState } from "preact/hooks";
import type { InstanceProfile } from "../../../worker/contract/instance.ts";
import { useInstanceSetting, useResource } from "../../api/people.ts";
import { me } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { navigate, route } from "../../ui/router.ts";
import { CredentialsForm } from "./CredentialsForm.tsx";
import { InvitationPage } from "./InvitationPage.tsx";
import { ProviderButtons } from "./ProviderButtons.tsx";
import { ReturnForm } from "./ReturnForm.tsx";

export function SignInPage({ instance }: { instance: InstanceProfile }) {
  const [mode, setMode] = useState<"usual" | "new" | "admin">("usual");
  const rules = useInstanceSetting("GENERAL").data?.generalSetting;
  const providers = useResource("GET identity-providers").data?.identityProviders;
  if (!rules || !providers) return null;
  if (instance.needsSetup) {
    return (
      <div class="card stack">
        <h1>{t("Set up this server")}</h1>
        <p class="hint">{t("The first account is the admin. After it, others join only if you add or invite them.")}</p>
        <CredentialsForm isNew needsSetupCode={instance.needsSetupCode} />
      </div>
    );
  }
  if (instance.needsRestoreCode) {
    return (
      <div class="card stack">
        <h1>{t("This server was restored")}</h1>
        <p class="hint">
          {t(
            "Every account is paused, in case its access was taken away after the backup. An admin comes back first, and then lets the others in.",
          )}
        </p>
        <ReturnForm />
      </div>
    );
  }
  const invitation = route.value.params.get("invitation");
  if (invitation) {
    return <InvitationPage invitation={invitation} takesPassword={!rules.disallowPasswordAuth} providers={providers} />;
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
        <ProviderButtons providers={providers} />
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
