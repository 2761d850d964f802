import { becomeDevice, LINK_TOKEN } from "../api/offline-use.ts";
import { missingFeature } from "./missing-feature.ts";
import { gainControl } from "./service-worker.ts";

/** A page that finds a service worker starts as a device, so registering one is all that it takes. */
export function offerOfflineUse(freshToken: () => Promise<string>, beforeReload: () => Promise<void>): void {
  if (missingFeature()) return;
  // The service worker claims every tab of this address, and none of them reaches the server any more.
  navigator.serviceWorker.addEventListener("controllerchange", () => beforeReload().finally(() => location.reload()));
  becomeDevice.value = async () => {
    // Some private windows refuse only when asked, and after the reload there is no way back.
    await navigator.storage.getDirectory();
    sessionStorage.setItem(LINK_TOKEN, await freshToken());
    await gainControl().catch((error) => {
      sessionStorage.removeItem(LINK_TOKEN);
      throw error;
    });
  };
}
