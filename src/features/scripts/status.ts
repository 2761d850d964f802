import type { ScriptKind, Trigger } from "../../../worker/contract/script-labels.ts";
import type { Script } from "../../../worker/contract/scripts.ts";
import { t } from "../../locales/i18n.ts";

export const kindLabels = (): Record<ScriptKind, string> => ({
  SCRIPT: t("Script"),
  PANEL_WIDGET: t("Widget in the side panel"),
  BODY_WIDGET: t("Widget in a note"),
  THEME: t("Theme"),
});

export const triggerLabels = (): Record<Trigger, string> => ({
  button: t("From a button on every note’s page"),
  created: t("When a note is created"),
  changed: t("When a note is changed"),
  daily: t("Once a day"),
});

export function whyOff({ stopped, changed }: Script): string {
  if (stopped) return t("It kept triggering itself, so it was turned off.");
  return changed
    ? t("It was changed from elsewhere, such as by sync or an import.")
    : t("It is not enabled on this device.");
}
