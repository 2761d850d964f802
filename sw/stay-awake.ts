import type { FromServiceWorker } from "../worker/contract/channel.ts";

declare const self: ServiceWorkerGlobalScope;

const INTERVAL = 2000;

/**
 * Firefox stops a service worker within a minute of its last event, even while it answers, and then keeps half a download
 * as if it were whole. Only a page can give it a new event, so the tabs are asked for one until the result is called.
 */
export function stayAwake(): () => void {
  const timer = setInterval(async () => {
    for (const tab of await self.clients.matchAll()) tab.postMessage({ type: "busy" } satisfies FromServiceWorker);
  }, INTERVAL);
  return () => clearInterval(timer);
}
