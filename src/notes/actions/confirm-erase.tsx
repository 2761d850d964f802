import { t } from "../../locales/i18n.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { lazy } from "../../ui/lazy.tsx";
import { toasts } from "../../ui/toasts.ts";

const FormDialog = lazy(async () => (await import("../../ui/Dialog.tsx")).FormDialog);
const TemplateWarning = lazy(async () => (await import("./TemplateWarning.tsx")).TemplateWarning);

/** Erasing is the one act that has no Undo, so it is the one that asks first. `erasing` is a note's name, or "trash". */
export function confirmErase(title: string, erase: () => Promise<unknown>, erasing?: string): void {
  async function run(): Promise<void> {
    await erase();
    toasts.value = toasts.value.filter(({ action }) => !action?.isUndo);
  }
  openDialog(
    <FormDialog title={title} action={t("Erase for good")} danger onSubmit={run}>
      {erasing && <TemplateWarning erasing={erasing} />}
      <p>{t("This cannot be undone.")}</p>
    </FormDialog>,
  );
}
