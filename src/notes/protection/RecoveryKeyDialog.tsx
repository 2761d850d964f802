import "../../ui/secret.css";
import "./protection.css";
import { Check, Copy, Download } from "lucide-preact";
import { useState } from "preact/hooks";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { copyText } from "../../ui/clipboard.ts";
import { Dialog } from "../../ui/Dialog.tsx";
import { VAULT_HREF } from "../../ui/href.ts";
import { showLayer } from "../../ui/layer.ts";
import { navigate } from "../../ui/router.ts";
import { saveFile } from "../../ui/save-file.ts";
import { showToast } from "../../ui/toasts.ts";

/** A lock closes it too, since the key opens the notes. */
export async function showRecoveryKey(recoveryKey: string): Promise<void> {
  if (await showLayer<boolean>((close) => <RecoveryKeyDialog recoveryKey={recoveryKey} onClose={close} />)) return;
  const action = { label: t("Make a new key"), run: () => navigate(VAULT_HREF) };
  showToast({ message: t("If you have not kept the recovery key, you need a new one."), stays: true, action });
}

function RecoveryKeyDialog({ recoveryKey, onClose }: { recoveryKey: string; onClose(isKept?: boolean): void }) {
  const [isCopied, setCopied] = useState(false);

  function save(): void {
    const text = `${t("Satchel recovery key. It opens your protected notes.")}\n\n${recoveryKey}\n`;
    saveFile(`${t("Satchel recovery key")}.txt`, "text/plain", text);
  }

  return (
    <Dialog title={t("Your recovery key")} isPrecious onClose={() => onClose()}>
      <p>
        {t("If you forget the passphrase, this is the only way to your protected notes.")}{" "}
        <strong>{t("It is shown only once.")}</strong>
      </p>
      <code class="secret recovery-key">{recoveryKey}</code>
      <p class="hint">
        {t("Whoever has it can open them, so keep it away from this device: on paper, or in a password manager.")}
      </p>
      <div class="dialog-actions">
        <Button
          icon={isCopied ? Check : Copy}
          autofocus
          onClick={() => copyText(recoveryKey).then(() => setCopied(true))}
        >
          {t("Copy")}
        </Button>
        <Button icon={Download} onClick={save}>
          {t("Save")}
        </Button>
        <Button variant="primary" onClick={() => onClose(true)}>
          {t("I have kept it")}
        </Button>
      </div>
    </Dialog>
  );
}
