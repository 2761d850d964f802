import { transport } from "../api/host.ts";

/**
 * Firefox sends the requests of a closing page past the service worker, so the last save of a note would reach the host.
 * With this cache mode, one that the service worker does not get fails instead.
 */
export function keepOffNetwork(): void {
  if (!navigator.userAgent.includes("Firefox/")) return;
  transport.fetch = (url, init) => fetch(url, { ...init, mode: "same-origin", cache: "only-if-cached" });
}
