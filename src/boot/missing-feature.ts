import type { Problem } from "../api/host.ts";

/** As a script in `index.html` has found, which then shows a screen of its own. */
export const isTooOld = () => document.documentElement.hasAttribute("data-too-old");

/** What this window lacks to keep notes. */
export function missingFeature(): Problem | undefined {
  if (!window.isSecureContext) return { reason: "INSECURE_ORIGIN" };
  if (!navigator.serviceWorker) return { reason: "NO_SERVICE_WORKER" };
  if (!navigator.storage?.getDirectory || !navigator.locks) return { reason: "STORAGE_UNAVAILABLE" };
  return undefined;
}
