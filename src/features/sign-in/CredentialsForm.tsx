import { useSignal } from "@preact/signals";
import { useMutation } from "@tanstack/preact-query";
import { useEffect, useRef } from "preact/hooks";
import { ApiError } from "../../../worker/contract/errors.ts";
import { call } from "../../api/client.ts";
import { refreshInstance } from "../../api/people.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { Field } from "../../ui/Field.tsx";
import { NewPasswordField } from "./NewPasswordField.tsx";
import { signIn } from "./session.ts";

interface CredentialsFormProps {
  /** Makes the account first. */
  isNew?: boolean;
  needsSetupCode?: boolean;
  invitation?: string;
  /** Known already, so not asked for. */
  username?: string;
}

export function CredentialsForm({ isNew, needsSetupCode, invitation, username: known }: CredentialsFormProps) {
  const username = useSignal(known ?? "");
  const password = useSignal("");
  const code = useSignal("");
  const needsCode = useSignal(false);
  const setupCode = useSignal("");
  // A proxy that adds no header is noticed only when the form is sent, by its origin.
  const wasAskedForSetupCode = useSignal(false);
  const form = useRef<HTMLFormElement>(null);
  const { mutate, error, isPending } = useMutation({
    async mutationFn() {
      const passwordCredentials = { username: username.value.trim(), password: password.value };
      if (isNew) await call("POST users", { body: { ...passwordCredentials, setupCode: setupCode.value, invitation } });
      // A spent invitation has no place in the address.
      const hash = invitation ? "#/" : undefined;
      await signIn({ passwordCredentials, totpCode: code.value || undefined }, hash).catch((error) => {
        if (!(error instanceof ApiError && error.reason === "CODE_REQUIRED")) throw error;
        needsCode.value = true;
      });
    },
    onError(error) {
      if (error instanceof ApiError && error.reason === "SETUP_CODE_REQUIRED") wasAskedForSetupCode.value = true;
      // The server may have found out that it was restored since this page loaded.
      if (error instanceof ApiError && error.kind === "forbidden") refreshInstance();
    },
  });

  function submit(event: Event): void {
    event.preventDefault();
    mutate();
  }

  // The attribute works only as a page loads.
  useEffect(() => form.current?.querySelector("input")?.focus(), [needsCode.value]);

  return (
    <form ref={form} class="stack" onSubmit={submit}>
      {needsCode.value ? (
        <>
          <Field
            key="code"
            label={t("Code|sign-in")}
            value={code}
            autocomplete="one-time-code"
            autocapitalize="off"
            required
          />
          <p class="hint">{t("The six digits from your authenticator app, or one of your recovery codes.")}</p>
        </>
      ) : (
        <>
          {!known && (
            <Field
              label={t("Username")}
              value={username}
              autocomplete="username"
              autocapitalize="off"
              maxLength={36}
              required
            />
          )}
          {isNew && <p class="hint">{t("Letters, digits and hyphens. Others name you by it, with @.")}</p>}
          {isNew ? (
            <NewPasswordField label={t("Password")} value={password} required />
          ) : (
            <Field label={t("Password")} type="password" value={password} autocomplete="current-password" required />
          )}
          {(needsSetupCode || wasAskedForSetupCode.value) && (
            <>
              <Field label={t("Set-up code")} value={setupCode} autocapitalize="off" required />
              <p class="hint">
                {t("The server printed it when it started. With Docker, it is in the container’s log.")}
              </p>
            </>
          )}
        </>
      )}
      {error && (
        <p class="error" role="alert">
          {error.message}
        </p>
      )}
      <Button type="submit" variant="primary" busy={isPending}>
        {isNew ? t("Create account") : t("Sign in")}
      </Button>
    </form>
  );
}
