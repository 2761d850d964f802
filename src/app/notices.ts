import { effect } from "@preact/signals";
import { offlineReady, pendingUpdate } from "../api/host.ts";
import { recall, shelf } from "../api/shelf.ts";
import { t } from "../locales/i18n.ts";
import { isNarrow } from "../ui/page/drawer.ts";
import { showToast } from "../ui/toasts.ts";

const TOLD_READY = "told-ready";

/** Tells of the first complete offline copy, and of each update. Returns a way to stop. */
export function announceHostNews(): () => void {
  const stops = [
    effect(() => {
      if (!offlineReady.value || recall(TOLD_READY)) return;
      shelf.keep(TOLD_READY, "yes");
      // A wide screen says it in the sidebar.
      if (isNarrow.peek()) showToast({ message: t("Ready offline") });
    }),
    effect(() => {
      const run = pendingUpdate.value;
      if (run) showToast({ message: t("A new version is ready."), stays: true, action: { label: t("Update"), run } });
    }),
  ];
  return () => {
    for (const stop of stops) stop();
  };
}
