import { signal } from "@preact/signals";
import type { ErrorReason } from "../../worker/contract/errors.ts";

/** What the UI may know about whatever answers its requests. `boot/` sets these. */

export interface Problem {
  reason: ErrorReason | "INSECURE_ORIGIN" | "NO_SERVICE_WORKER";
  detail?: string;
}

export const startupProblem = signal<Problem>();
export const offlineReady = signal(false);
/** Set when a new release is waiting. Calling it reloads every tab into that release. */
export const pendingUpdate = signal<() => void>();
