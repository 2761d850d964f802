import { type FromServiceWorker, SYNC_HEADER, type ToServiceWorker } from "../worker/contract/channel.ts";
import { hashLinkFor } from "../worker/contract/links.ts";
import { forward } from "./forward.ts";
import { acceptOwner } from "./owner.ts";
import { receiveShare } from "./share.ts";
import { cacheForInstall, cacheRest, dropOldCaches, fromShell } from "./shell.ts";
import { WIDGET_FRAME, withNoConnections } from "./widget-frame.ts";

declare const self: ServiceWorkerGlobalScope;

const BACKEND_PATH = /^(api|file)(\/|$)/;
const scope = new URL(self.registration.scope);

self.addEventListener("install", (event) => event.waitUntil(cacheForInstall()));

self.addEventListener("activate", (event) => event.waitUntil(dropOldCaches().then(() => self.clients.claim())));

self.addEventListener("fetch", (event) => {
  const url = new URL(event.request.url);
  if (url.origin !== scope.origin || event.request.headers.has(SYNC_HEADER)) return;
  // The API answers below the app's own path and at the root, where links in notes expect it.
  const inScope = url.pathname.startsWith(scope.pathname);
  const path = url.pathname.slice(inScope ? scope.pathname.length : 1);
  if (BACKEND_PATH.test(path)) {
    event.respondWith(forward(event.request, `${url.origin}/${path}${url.search}`));
  } else if (inScope && path === "share" && event.request.method === "POST") {
    event.respondWith(receiveShare(event.request, scope.href));
  } else if (inScope && event.request.method === "GET") {
    const link = event.request.mode === "navigate" && hashLinkFor(path + url.search);
    if (link) event.respondWith(Response.redirect(scope.href + link));
    else if (path === WIDGET_FRAME) event.respondWith(fromShell(event.request, path).then(withNoConnections));
    else if (import.meta.env.PROD) event.respondWith(fromShell(event.request, path));
  }
});

self.addEventListener("message", (event) => event.waitUntil(receive(event.data, event)));

async function receive(message: ToServiceWorker, { ports: [port], source }: ExtendableMessageEvent): Promise<void> {
  switch (message.type) {
    case "offer":
      return port && acceptOwner(port, message.lifeLock);
    case "claim":
      return self.clients.claim();
    case "skip-waiting":
      return self.skipWaiting();
    case "cache-rest":
      await cacheRest();
      return source?.postMessage({ type: "ready-offline" } satisfies FromServiceWorker);
  }
}
