import { signal } from "@preact/signals";
import type { ErrorReason } from "../../worker/contract/errors.ts";
import type { Message } from "../../worker/contract/message.ts";
import type { SyncStatus } from "../../worker/contract/sync.ts";
import type { Import } from "../../worker/contract/transfer.ts";

/** What the UI may know about whatever answers its requests. `boot/` sets these. */

export interface Problem {
  reason: ErrorReason | "INSECURE_ORIGIN" | "NO_SERVICE_WORKER" | "SERVER_UNREACHABLE";
  detail?: Message;
}

export const startupProblem = signal<Problem>();
export const offlineReady = signal(false);
/** Set when a new release is waiting. Calling it reloads every tab into that release. */
export const pendingUpdate = signal<() => void>();

/** Of a device. Unknown until it has been asked for or announced. */
export const syncStatus = signal<SyncStatus>();

/** An import that is under way, or being undone. Unknown until the first screen is drawn. */
export const runningImport = signal<Import>();

/** Nobody is signed in. */
export const signedOut = signal(false);

/** Goes up each time the host answers again after it was out of reach. */
export const reconnections = signal(0);

/** How a call of the API is sent. */
export const transport = {
  fetch: (url: URL, init: RequestInit): Promise<Response> => fetch(url, init),
};
