import { signal } from "@preact/signals";
import { isPromised, requestPromise } from "../../api/persistence.ts";
import { t } from "../../locales/i18n.ts";
import { showToast } from "../../ui/toasts.ts";
import { isInstalledApp, isWebKit } from "./browser.ts";

/** The person asked for that promise in this tab, and did not get it. */
export const wasRefused = signal(false);

export async function readPromise(): Promise<void> {
  isPromised.value = await navigator.storage?.persisted();
}

/** For a button, which has to say what came of it. */
export async function askForPromise(): Promise<void> {
  await requestPromise();
  wasRefused.value = !isPromised.value;
  showToast({
    message: isPromised.value
      ? t("The browser has promised to keep your notes.")
      : t("The browser said no. A backup or sync keeps your notes safe too."),
  });
}

/** What could erase the notes while there is no promise. */
export function describeRisk(): string {
  return isWebKit() && !isInstalledApp()
    ? t("This browser can erase them after a week without a visit. The installed app keeps them.")
    : t("The browser may erase them when the device runs out of space, or if this is a private window.");
}
