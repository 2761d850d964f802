import type { FromServiceWorker, ToServiceWorker } from "../../worker/contract/channel.ts";
import { MessageError } from "../../worker/contract/errors.ts";
import { message } from "../../worker/contract/message.ts";
import { offlineReady } from "../api/host.ts";

const SCRIPT = import.meta.env.DEV ? "/dev-sw.js?dev-sw" : "./sw.js";
const OPTIONS: RegistrationOptions = { type: import.meta.env.DEV ? "module" : "classic" };

const send = (worker: ServiceWorker | null | undefined, message: ToServiceWorker) => worker?.postMessage(message);

/** Resolves once this page's requests go through the service worker. It never reloads the page. */
export async function gainControl(): Promise<void> {
  const container = navigator.serviceWorker;
  container.addEventListener("message", ({ data }: MessageEvent<FromServiceWorker>) => {
    if (data.type === "busy") send(container.controller, { type: "stay-awake" });
  });
  container.startMessages();
  if (container.controller) return;
  const controlled = new Promise((resolve) => container.addEventListener("controllerchange", resolve, { once: true }));
  const known = await container.getRegistration();
  const isOurs = known?.active && known.scope === new URL("./", document.baseURI).href;
  const registration = isOurs ? known : await container.register(SCRIPT, OPTIONS);
  // After a hard reload the worker is active, but leaves this page alone until it is asked.
  send(registration.active, { type: "claim" });
  await Promise.race([controlled, installFailure(registration)]);
}

function installFailure({ active, installing }: ServiceWorkerRegistration): Promise<never> {
  return new Promise((_, reject) => {
    installing?.addEventListener("statechange", () => {
      if (!active && installing.state === "redundant")
        reject(new MessageError(message("boot.files-not-stored", "The app's files could not be stored.")));
    });
  });
}

/** Finishes the offline copy and watches for new releases. */
export async function keepCurrent(): Promise<void> {
  const container = navigator.serviceWorker;
  container.addEventListener("message", ({ data }: MessageEvent<FromServiceWorker>) => {
    if (data.type === "ready-offline") offlineReady.value = import.meta.env.PROD;
  });
  const cacheRest = () => send(container.controller, { type: "cache-rest" });
  window.addEventListener("online", cacheRest);
  cacheRest();

  await (await import("./updates.ts")).watchForUpdates(SCRIPT, OPTIONS);
}
