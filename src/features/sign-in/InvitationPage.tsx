import { useQuery } from "@tanstack/preact-query";
import type { IdentityProvider } from "../../../worker/contract/identity-providers.ts";
import { call } from "../../api/client.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { navigate } from "../../ui/router.ts";
import { CredentialsForm } from "./CredentialsForm.tsx";
import { ProviderButtons } from "./ProviderButtons.tsx";
import { ReturnForm } from "./ReturnForm.tsx";

interface InvitationPageProps {
  invitation: string;
  takesPassword: boolean;
  providers: IdentityProvider[];
}

export function InvitationPage({ invitation, takesPassword, providers }: InvitationPageProps) {
  const { data, error, isPending } = useQuery({
    queryKey: ["invitation", invitation],
    queryFn: () => call("POST invitations:check", { body: { invitation } }),
    staleTime: Number.POSITIVE_INFINITY,
  });
  if (isPending) return null;
  const username = data?.username;
  const title = username ? t("Welcome back, {name}", { name: username }) : t("You are invited");
  return (
    <>
      <div class="card stack">
        <h1>{error ? t("That did not work") : title}</h1>
        {error ? (
          <p role="alert">{error.message}</p>
        ) : (
          <>
            {username && (
              <p class="hint">{t("This server was restored from a backup. Choose anew how you sign in.")}</p>
            )}
            {takesPassword && username && <ReturnForm invited={{ invitation, username }} />}
            {takesPassword && !username && <CredentialsForm isNew invitation={invitation} />}
            <ProviderButtons providers={providers} invitation={invitation} />
          </>
        )}
      </div>
      <Button variant="quiet" onClick={() => navigate("#/", { replace: true })}>
        {t("I have an account")}
      </Button>
    </>
  );
}
