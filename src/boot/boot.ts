import { CHANGES_CHANNEL } from "../../worker/contract/channel.ts";
import { messageOf } from "../../worker/contract/errors.ts";
import { startupProblem } from "../api/host.ts";
import { receiveChanges } from "../api/live.ts";
import { competeForOwnership } from "./ownership.ts";
import { gainControl, keepCurrent } from "./service-worker.ts";

/** Long enough for the first timeline to be drawn before anything else is fetched. */
const SETTLE_DELAY = 300;

/** Makes `/api` answer on this device, or sets `startupProblem` to say why it cannot. */
export async function boot(beforeReload: () => Promise<void>): Promise<void> {
  startupProblem.value = missingFeature();
  if (startupProblem.value) return;
  new BroadcastChannel(CHANGES_CHANNEL).addEventListener("message", ({ data }) => receiveChanges(data));
  competeForOwnership((detail) => {
    startupProblem.value ??= { reason: "WORKER_FAILED", detail };
  });
  try {
    await gainControl();
  } catch (error) {
    startupProblem.value = { reason: "NO_SERVICE_WORKER", detail: messageOf(error) };
    return;
  }
  setTimeout(() => keepCurrent(beforeReload).catch(console.warn), SETTLE_DELAY);
}

function missingFeature(): typeof startupProblem.value {
  if (!window.isSecureContext) return { reason: "INSECURE_ORIGIN" };
  if (!navigator.serviceWorker) return { reason: "NO_SERVICE_WORKER" };
  if (!navigator.storage?.getDirectory || !navigator.locks) return { reason: "STORAGE_UNAVAILABLE" };
  return undefined;
}
