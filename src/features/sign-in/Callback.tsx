import { CircleAlert } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { ApiError, messageOf } from "../../../worker/contract/errors.ts";
import { call } from "../../api/client.ts";
import { signedOut } from "../../api/host.ts";
import { ownName } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { navigate, route } from "../../ui/router.ts";
import { showToast } from "../../ui/toasts.ts";
import { ProofDialog } from "./Proof.tsx";
import { backFromProvider, type Returned } from "./provider.ts";
import { signIn } from "./session.ts";

/** Where a provider sends people back to. Someone who is signed in went there to confirm that it is them, or to link it. */
export function Callback() {
  const [error, setError] = useState("");
  const [linking, setLinking] = useState<Returned>();

  async function link({ credentials, hash }: Returned, currentPassword?: string): Promise<void> {
    await call("POST users/{username}/linkedIdentities", {
      name: await ownName(),
      body: { ...credentials, currentPassword },
    });
    navigate(hash, { replace: true });
  }

  async function finish(): Promise<void> {
    const returned = backFromProvider(route.value.params);
    const { credentials, hash, invitation } = returned;
    if (signedOut.value) await signIn({ ssoCredentials: credentials, invitation }, hash);
    if (returned.isConfirming) {
      await call("POST auth/confirm", { body: credentials });
      navigate(hash, { replace: true });
      showToast({ message: t("Confirmed. For five minutes you can make the change.") });
      return;
    }
    await link(returned).catch((cause) => {
      if (!(cause instanceof ApiError && cause.reason === "PASSWORD_REQUIRED")) throw cause;
      setLinking(returned);
    });
  }

  useEffect(() => {
    finish().catch((cause) => setError(messageOf(cause)));
  }, []);

  return (
    <main class="problem-screen">
      {linking && (
        <ProofDialog
          title={t("Link this provider")}
          action={t("Link|verb")}
          onProof={(currentPassword) => link(linking, currentPassword)}
          onClose={() => navigate(linking.hash, { replace: true })}
        />
      )}
      {error && (
        <EmptyState icon={CircleAlert} title={t("That did not work")} heading="h1">
          <p role="alert">{error}</p>
          <a href="#/">{t("Go back")}</a>
        </EmptyState>
      )}
    </main>
  );
}
