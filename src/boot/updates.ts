import { Workbox } from "workbox-window";
import type { ToServiceWorker } from "../../worker/contract/channel.ts";
import { pause } from "../../worker/contract/pause.ts";
import { UPDATE_CHANNEL, yieldingToUpdates } from "../../worker/contract/update-lull.ts";
import { pendingUpdate, transport } from "../api/host.ts";

const CHECK_INTERVAL = 60 * 60 * 1000;
/** Milliseconds for every tab and the worker to hear of an update, and fall silent. */
const NOTICE = 1000;

/** Offers each new release once it is stored. */
export async function watchForUpdates(script: string, options: RegistrationOptions): Promise<void> {
  const workbox = new Workbox(script, options);
  const registration = await workbox.register();
  transport.fetch = yieldingToUpdates(new BroadcastChannel(UPDATE_CHANNEL), transport.fetch);

  async function update(): Promise<void> {
    new BroadcastChannel(UPDATE_CHANNEL).postMessage(null);
    await pause(NOTICE);
    registration?.waiting?.postMessage({ type: "skip-waiting" } satisfies ToServiceWorker);
  }

  const offerUpdate = () => {
    if (registration?.waiting) pendingUpdate.value ??= update;
  };
  workbox.addEventListener("waiting", offerUpdate);
  offerUpdate();
  setInterval(() => workbox.update().catch(() => {}), CHECK_INTERVAL);
}
