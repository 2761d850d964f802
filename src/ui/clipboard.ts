import { t } from "../locales/i18n.ts";
import { showError, showToast } from "./toasts.ts";

export const copyText = (text: string) =>
  (navigator.clipboard?.writeText(text) ?? copyByEvent(text)).then(
    () => showToast({ message: t("Copied") }),
    showError,
  );

/** A server on plain HTTP gets no clipboard API. */
async function copyByEvent(text: string): Promise<void> {
  const fill = (event: ClipboardEvent) => {
    event.preventDefault();
    event.clipboardData?.setData("text/plain", text);
  };
  document.addEventListener("copy", fill);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  if (!isCopied) throw new Error(t("This browser does not let Satchel copy. Select the text, and copy it."));
}
