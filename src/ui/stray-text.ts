import { t } from "../locales/i18n.ts";
import { copyText } from "./clipboard.ts";
import { showToast } from "./toasts.ts";

const QUOTED_LENGTH = 80;

/** Hands back text that was typed and has nowhere to go. */
export function offerStrayText(text: string): void {
  if (!text.trim()) return;
  const start = text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text;
  showToast({
    message: t("“{text}” was typed, but could not be saved.", { text: start }),
    stays: true,
    action: { label: t("Copy"), run: () => copyText(text) },
  });
}
