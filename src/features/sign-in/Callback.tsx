import { CircleAlert } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../../worker/contract/errors.ts";
import { signedOut } from "../../api/host.ts";
import { callOwn } from "../../api/session.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { t } from "../../ui/i18n.ts";
import { navigate, route } from "../../ui/router.ts";
import { backFromProvider } from "./provider.ts";
import { signIn } from "./session.ts";

/** Where a provider sends people back to. Someone who is signed in went there to link it to their account. */
export function Callback() {
  const [error, setError] = useState("");

  async function finish(): Promise<void> {
    const { credentials, hash } = backFromProvider(route.value.params);
    if (signedOut.value) await signIn({ ssoCredentials: credentials }, hash);
    await callOwn("POST", "linkedIdentities", { body: credentials });
    navigate(hash, { replace: true });
  }

  useEffect(() => void finish().catch((cause) => setError(messageOf(cause))), []);

  return (
    <main class="problem-screen">
      {error && (
        <EmptyState icon={CircleAlert} title={t("That did not work")} heading="h1">
          <p role="alert">{error}</p>
          <a href="#/">{t("Go back")}</a>
        </EmptyState>
      )}
    </main>
  );
}
