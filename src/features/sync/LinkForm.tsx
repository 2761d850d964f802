import { useSignal } from "@preact/signals";
import { useMutation } from "@tanstack/preact-query";
import { useEffect, useRef } from "preact/hooks";
import { ApiError } from "../../../worker/contract/errors.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { Field } from "../../ui/Field.tsx";
import { catchFocus } from "../../ui/focus.ts";
import { linkDevice, suggestedName } from "./link-device.tsx";

interface LinkFormProps {
  serverUrl: string;
  username: string;
  deviceName?: string;
  intro: string;
  action: string;
}

export function LinkForm({ intro, action, ...known }: LinkFormProps) {
  const serverUrl = useSignal(known.serverUrl);
  const deviceName = useSignal(known.deviceName || suggestedName());
  const username = useSignal(known.username);
  const password = useSignal("");
  const token = useSignal("");
  const code = useSignal("");
  const needsCode = useSignal(false);
  const usesToken = useSignal(false);
  const form = useRef<HTMLFormElement>(null);
  const { mutate, reset, error, isPending } = useMutation({
    async mutationFn() {
      const credentials = usesToken.value
        ? { token: token.value }
        : { username: username.value, password: password.value, totpCode: code.value || undefined };
      await linkDevice({ serverUrl: serverUrl.value, deviceName: deviceName.value, ...credentials }).catch((error) => {
        if (needsCode.value || !(error instanceof ApiError && error.reason === "CODE_REQUIRED")) throw error;
        needsCode.value = true;
      });
    },
  });

  function submit(event: Event): void {
    event.preventDefault();
    if (!isPending) mutate();
  }

  function switchWay(): void {
    usesToken.value = !usesToken.value;
    reset();
  }

  useEffect(() => form.current?.querySelector<HTMLElement>("[autocomplete=one-time-code]")?.focus(), [needsCode.value]);
  useEffect(() => catchFocus, []);

  return (
    <form ref={form} class="link-form stack" onSubmit={submit}>
      <p>{intro}</p>
      <Field
        label={t("Server address")}
        value={serverUrl}
        placeholder="https://notes.example.com"
        inputmode="url"
        autocomplete="url"
        autocapitalize="off"
        required
      />
      {usesToken.value ? (
        <>
          <Field label={t("Access token")} type="password" value={token} required />
          <p class="hint">
            {t("Make one on the server’s page, under Settings → Integrations.")}{" "}
            {t("This device syncs for as long as that token lasts.")}
          </p>
        </>
      ) : (
        <>
          <div class="link-form-pair">
            <Field label={t("Username")} value={username} autocomplete="username" autocapitalize="off" required />
            <Field label={t("Password")} type="password" value={password} autocomplete="current-password" required />
          </div>
          {needsCode.value && (
            <>
              <Field label={t("Code|sign-in")} value={code} autocomplete="one-time-code" autocapitalize="off" />
              <p class="hint">{t("The six digits from your authenticator app, or one of your recovery codes.")}</p>
            </>
          )}
        </>
      )}
      <Field label={t("Name of this device")} value={deviceName} maxLength={100} />
      {error && (
        <p class="error" role="alert">
          {error.message}
        </p>
      )}
      <div class="chips">
        <Button type="submit" variant="primary">
          {isPending ? t("Linking…") : action}
        </Button>
        <Button variant="quiet" onClick={switchWay}>
          {usesToken.value ? t("Use a password") : t("Use a token")}
        </Button>
      </div>
    </form>
  );
}
