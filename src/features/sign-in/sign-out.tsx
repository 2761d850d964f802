import { shelf } from "../../api/shelf.ts";
import { t } from "../../locales/i18n.ts";
import { flushDrafts } from "../../notes/drafts/drafts.ts";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { showError } from "../../ui/toasts.ts";
import { endSession } from "./session.ts";

/** Asks first if unsaved text would go with the session. */
export async function signOut(): Promise<void> {
  await flushDrafts();
  if (!shelf.wouldLoseText()) return endSession().catch(showError);
  openDialog(
    <FormDialog title={t("Some text is not saved")} action={t("Discard and sign out")} danger onSubmit={endSession}>
      <p>{t("Signing out removes your unsaved notes, comments and edits from this browser.")}</p>
    </FormDialog>,
  );
}
