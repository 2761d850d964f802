import type { Findings } from "../../../worker/contract/findings.ts";
import type { ExportJob } from "../../../worker/contract/transfer.ts";
import { t } from "../../locales/i18n.ts";
import { Dialog } from "../../ui/Dialog.tsx";
import { dialog, openDialog } from "../../ui/dialogs.ts";
import { FindingsList } from "../../ui/settings/FindingsList.tsx";
import { showError } from "../../ui/toasts.ts";

/** For an export that ended with an error. */
export function showExportError({ error, incomplete }: ExportJob): void {
  if (incomplete && !dialog.value) openDialog(<IncompleteExport findings={incomplete} />);
  else showError(error);
}

function IncompleteExport({ findings }: { findings: Findings }) {
  return (
    <Dialog title={t("This export is incomplete")}>
      <p>{t("It has everything else. Keep it, but do not let it replace an earlier backup.")}</p>
      <FindingsList {...findings} />
    </Dialog>
  );
}
