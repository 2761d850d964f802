import { t } from "./i18n.ts";
import { showError, showToast } from "./toasts.ts";

export const copyText = (text: string) =>
  navigator.clipboard.writeText(text).then(() => showToast({ message: t("Copied") }), showError);
