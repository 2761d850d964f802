import { setUp } from "../../api/vault.ts";
import { t } from "../../locales/i18n.ts";
import { FormDialog } from "../../ui/Dialog.tsx";
import { useNewPassphrase } from "./NewPassphrase.tsx";

export function SetupDialog({ onKey, onClose }: { onKey(recoveryKey: string): void; onClose(): void }) {
  const passphrase = useNewPassphrase(t("Passphrase"), { autofocus: true });
  return (
    <FormDialog
      title={t("Set up protected notes")}
      action={t("Set up")}
      onClose={onClose}
      onSubmit={async () => onKey(await setUp(passphrase.read()))}
    >
      <p>
        {t("Protected notes are encrypted on this device, and open with one passphrase.")}{" "}
        <strong>{t("Nobody can reset it.")}</strong>{" "}
        {t("If you forget it, only the recovery key that you get next opens them.")}
      </p>
      {passphrase.fields}
    </FormDialog>
  );
}
