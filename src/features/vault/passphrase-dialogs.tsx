import { useSignal } from "@preact/signals";
import { pause } from "../../../worker/contract/pause.ts";
import { changePassphrase, renewRecoveryKey } from "../../api/vault.ts";
import { t } from "../../locales/i18n.ts";
import { SECRET, useNewPassphrase } from "../../notes/protection/NewPassphrase.tsx";
import { showRecoveryKey } from "../../notes/protection/RecoveryKeyDialog.tsx";
import { RecoverDialog } from "../../notes/protection/UnlockDialog.tsx";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { closeDialog, openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { showToast } from "../../ui/toasts.ts";

export function ChangePassphraseDialog() {
  const current = useSignal("");
  const next = useNewPassphrase(t("New passphrase"));

  async function submit(): Promise<void> {
    await changePassphrase({ passphrase: current.value }, next.read());
    showToast({ message: t("Passphrase changed") });
  }

  return (
    <FormDialog title={t("Change the passphrase")} action={t("Change")} onSubmit={submit}>
      <Field label={t("Current passphrase")} value={current} {...SECRET} autofocus />
      <div class="vault-aside">
        <Button variant="quiet" onClick={() => openDialog(<RecoverDialog onClose={closeDialog} />)}>
          {t("Forgot the passphrase?")}
        </Button>
      </div>
      {next.fields}
    </FormDialog>
  );
}

export function RenewKeyDialog() {
  const passphrase = useSignal("");

  async function submit(): Promise<void> {
    const recoveryKey = await renewRecoveryKey(passphrase.value);
    // After this dialog has given the focus back.
    pause().then(() => showRecoveryKey(recoveryKey));
  }

  return (
    <FormDialog title={t("Make a new recovery key")} action={t("Make the key")} onSubmit={submit}>
      <p>{t("The old key stops working, except on exports and backups that were made before now.")}</p>
      <Field label={t("Passphrase")} value={passphrase} {...SECRET} autofocus />
    </FormDialog>
  );
}
