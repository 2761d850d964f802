import { Workbox } from "workbox-window";
import type { ToServiceWorker } from "../../worker/contract/channel.ts";
import { pendingUpdate } from "../api/host.ts";

const CHECK_INTERVAL = 60 * 60 * 1000;

/** Offers each new release once it is stored. */
export async function watchForUpdates(script: string, options: RegistrationOptions): Promise<void> {
  const workbox = new Workbox(script, options);
  const registration = await workbox.register();
  const update = () => registration?.waiting?.postMessage({ type: "skip-waiting" } satisfies ToServiceWorker);
  const offerUpdate = () => {
    if (registration?.waiting) pendingUpdate.value ??= update;
  };
  workbox.addEventListener("waiting", offerUpdate);
  offerUpdate();
  setInterval(() => workbox.update().catch(() => {}), CHECK_INTERVAL);
}
