import { useSignal } from "@preact/signals";
import { useMutation } from "@tanstack/preact-query";
import { call } from "../../api/client.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { Field } from "../../ui/Field.tsx";
import { NewPasswordField } from "./NewPasswordField.tsx";
import { signIn } from "./session.ts";

/** Opens an account that a restore has paused: with an admin's link, or else with the code that the server printed. */
export function ReturnForm({ invited }: { invited?: { invitation: string; username: string } }) {
  const username = useSignal(invited?.username ?? "");
  const restoreCode = useSignal("");
  const password = useSignal("");
  const { mutate, error, isPending } = useMutation({
    async mutationFn() {
      const passwordCredentials = { username: username.value.trim(), password: password.value };
      const body = { ...passwordCredentials, restoreCode: restoreCode.value, invitation: invited?.invitation };
      await call("POST auth/return", { body });
      // That page lists what else is off.
      await signIn({ passwordCredentials }, "#/settings/integrations");
    },
  });

  function submit(event: Event): void {
    event.preventDefault();
    mutate();
  }

  return (
    <form class="stack" onSubmit={submit}>
      {!invited && (
        <>
          <Field label={t("Restore code")} value={restoreCode} autocapitalize="off" autocomplete="off" required />
          <p class="hint">{t("The server printed it in its log, with the admins’ usernames.")}</p>
          <Field label={t("Username")} value={username} autocomplete="username" autocapitalize="off" required />
        </>
      )}
      <NewPasswordField label={t("New password")} value={password} required />
      <p class="hint">{t("If you had two-step sign-in or a linked provider, set it up again afterwards.")}</p>
      {error && (
        <p class="error" role="alert">
          {error.message}
        </p>
      )}
      <Button type="submit" variant="primary" busy={isPending}>
        {t("Sign in")}
      </Button>
    </form>
  );
}
