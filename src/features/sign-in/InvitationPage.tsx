import { useQuery } from "@tanstack/preact-query";
import type { IdentityProvider } from "../../../worker/contract/identity-providers.ts";
import { call } from "../../api/client.ts";
import { Button } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { navigate } from "../../ui/router.ts";
import { CredentialsForm } from "./CredentialsForm.tsx";
import { ProviderButtons } from "./ProviderButtons.tsx";

interface InvitationPageProps {
  invitation: string;
  takesPassword: boolean;
  providers: IdentityProvider[];
}

export function InvitationPage({ invitation, takesPassword, providers }: InvitationPageProps) {
  const { error, isPending } = useQuery({
    queryKey: ["invitation", invitation],
    queryFn: () => call("POST", "invitations:check", { body: { invitation } }),
    staleTime: Number.POSITIVE_INFINITY,
  });
  if (isPending) return null;
  return (
    <>
      <div class="card stack">
        <h1>{error ? t("That did not work") : t("You are invited")}</h1>
        {error ? (
          <p role="alert">{error.message}</p>
        ) : (
          <>
            {takesPassword && <CredentialsForm isNew invitation={invitation} />}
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
