import { openDialog } from "../../ui/dialogs.ts";
import { t } from "../../ui/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import { toasts } from "../../ui/toasts.ts";

const FormDialog = lazy(async () => (await import("../../ui/Dialog.tsx")).FormDialog);

/** Erasing is the one act that has no Undo, so it is the one that asks first. */
export function confirmErase(title: string, erase: () => Promise<unknown>): void {
  async function run(): Promise<void> {
    await erase();
    toasts.value = toasts.value.filter(({ action }) => !action?.isUndo);
  }
  openDialog(
    <FormDialog title={title} action={t("Erase for good")} danger onSubmit={run}>
      <p>{t("This cannot be undone.")}</p>
    </FormDialog>,
  );
}
