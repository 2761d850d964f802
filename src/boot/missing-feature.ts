import type { Problem } from "../api/host.ts";

/** What this window lacks to keep notes. */
export function missingFeature(): Problem | undefined {
  if (!window.isSecureContext) return { reason: "INSECURE_ORIGIN" };
  if (!navigator.serviceWorker) return { reason: "NO_SERVICE_WORKER" };
  if (!navigator.storage?.getDirectory || !navigator.locks) return { reason: "STORAGE_UNAVAILABLE" };
  return undefined;
}
