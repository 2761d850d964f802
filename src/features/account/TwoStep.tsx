import "../../ui/secret.css";
import "./account.css";
import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { renderSVG } from "uqr";
import type { Credentials } from "../../../worker/contract/auth.ts";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource } from "../../api/people.ts";
import { plural, t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { Setting } from "../../ui/settings/Setting.tsx";
import { ProofDialog, ProofField } from "../sign-in/Proof.tsx";
import { SecretDialog } from "./Secret.tsx";

export function TwoStep({
  user,
  credentials: { hasTotp, recoveryCodesLeft },
}: {
  user: User;
  credentials: Credentials;
}) {
  const { name } = user;

  async function confirm(code: string, currentPassword: string) {
    const { recoveryCodes } = await changeResource("POST users/{username}/totp:confirm", {
      name,
      body: { code, currentPassword },
    });
    const advice = t(
      "Each of these signs you in once if you lose your phone. Keep them somewhere safe: they are not shown again.",
    );
    return <SecretDialog title={t("Recovery codes")} advice={advice} secret={recoveryCodes.join("\n")} />;
  }

  const disable = (code: string, currentPassword: string) =>
    changeResource("POST users/{username}/totp:disable", { name, body: { code, currentPassword } });

  async function begin(currentPassword: string) {
    const { uri, secret } = await changeResource("POST users/{username}/totp:begin", {
      name,
      body: { currentPassword },
    });
    return (
      <CodeDialog action={t("Turn on")} onCode={(code) => confirm(code, currentPassword)}>
        <p>{t("Scan this with an authenticator app, or type in the key. Then enter the code that the app shows.")}</p>
        <a class="qr-code" href={uri}>
          <img
            alt={t("QR code of the key")}
            src={`data:image/svg+xml,${encodeURIComponent(renderSVG(uri, { border: 3 }))}`}
          />
        </a>
        <code class="secret">{secret}</code>
      </CodeDialog>
    );
  }

  if (!hasTotp) {
    return (
      <Setting title={t("Two-step sign-in")} detail={t("Ask for a code from your phone as well as the password.")}>
        <Button
          onClick={() =>
            openDialog(<ProofDialog title={t("Two-step sign-in")} action={t("Continue")} onProof={begin} />)
          }
        >
          {t("Set up")}
        </Button>
      </Setting>
    );
  }
  return (
    <Setting
      title={t("Two-step sign-in")}
      detail={plural(
        recoveryCodesLeft,
        "On, with {count} recovery code left.",
        "On, with {count} recovery codes left.",
      )}
    >
      <div class="chips">
        <Button onClick={() => openDialog(<CodeDialog action={t("Make new codes")} onCode={confirm} />)}>
          {t("New codes")}
        </Button>
        <Button onClick={() => openDialog(<CodeDialog action={t("Turn off")} onCode={disable} />)}>
          {t("Turn off")}
        </Button>
      </div>
    </Setting>
  );
}

function CodeDialog({
  action,
  onCode,
  children,
}: {
  action: string;
  onCode(code: string, currentPassword: string): unknown;
  /** The key to set up, for which the password has been given already. */
  children?: ComponentChildren;
}) {
  const code = useSignal("");
  const password = useSignal("");
  return (
    <FormDialog title={t("Two-step sign-in")} action={action} onSubmit={() => onCode(code.value, password.value)}>
      {children}
      <Field
        label={t("Code|sign-in")}
        value={code}
        autocomplete="one-time-code"
        autocapitalize="off"
        required
        autofocus={!children}
      />
      {!children && (
        <p class="hint">{t("The six digits from your authenticator app, or one of your recovery codes.")}</p>
      )}
      {!children && <ProofField password={password} />}
    </FormDialog>
  );
}
