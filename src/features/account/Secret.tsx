import "../../ui/secret.css";
import { Copy } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { copyText } from "../../ui/clipboard.ts";
import { Dialog } from "../../ui/Dialog.tsx";
import { closeDialog } from "../../ui/dialogs.ts";

export const SecretDialog = ({ title, advice, secret }: { title: string; advice: string; secret: string }) => (
  <Dialog title={title} isPrecious>
    <p>{advice}</p>
    <code class="secret">{secret}</code>
    <div class="dialog-actions">
      <Button icon={Copy} autofocus onClick={() => copyText(secret)}>
        {t("Copy")}
      </Button>
      <Button variant="primary" onClick={closeDialog}>
        {t("Done")}
      </Button>
    </div>
  </Dialog>
);
