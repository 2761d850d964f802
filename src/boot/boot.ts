import { infoOf } from "../../worker/contract/errors.ts";
import "./head-start.ts";
import { CHANGES_CHANNEL, SERVER_MARK, SESSION_CHANNEL, SYNC_CHANNEL } from "../../worker/contract/channel.ts";
import { firstScreen } from "../api/first-screen.ts";
import { startupProblem, syncStatus } from "../api/host.ts";
import { receiveChanges } from "../api/live.ts";
import { keepOffNetwork } from "./keep-off-network.ts";
import { missingFeature } from "./missing-feature.ts";
import { competeForOwnership } from "./ownership.ts";
import { gainControl, keepCurrent } from "./service-worker.ts";

/** Makes `/api` answer, or sets `startupProblem` to say why it cannot. */
export async function boot(beforeReload: () => Promise<void>): Promise<void> {
  const reload = () => beforeReload().finally(() => location.reload());
  new BroadcastChannel(SESSION_CHANNEL).addEventListener("message", reload);
  if (!document.querySelector(`meta[name=${SERVER_MARK}]`) || (await keepsNotes())) return bootDevice(reload);
  await (await import("./server.ts")).bootServer(beforeReload);
}

/** Offline use was chosen, or the app ran at this address before a server did. Those notes must stay within reach. */
const keepsNotes = async () => navigator.serviceWorker?.getRegistration().catch(() => undefined);

async function bootDevice(reload: () => Promise<void>): Promise<void> {
  startupProblem.value = missingFeature();
  if (startupProblem.value) return;
  keepOffNetwork();
  new BroadcastChannel(CHANGES_CHANNEL).addEventListener("message", ({ data }) => receiveChanges(data));
  new BroadcastChannel(SYNC_CHANNEL).addEventListener("message", ({ data }) => (syncStatus.value = data));
  competeForOwnership().then((detail) => {
    startupProblem.value ??= { reason: "WORKER_FAILED", detail };
  });
  try {
    await gainControl();
  } catch (error) {
    startupProblem.value = { reason: "NO_SERVICE_WORKER", detail: infoOf(error) };
    return;
  }
  // A new release drops the files that this page may still want, so every tab has to follow it, also one that is just starting.
  navigator.serviceWorker.addEventListener("controllerchange", reload);
  firstScreen.then(keepCurrent).catch(console.warn);
  firstScreen.then(async () => (await import("./keep-keys.ts")).keepKeys()).catch(console.warn);
}
