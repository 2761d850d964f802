import type { FromWorker, ToServiceWorker, ToWorker } from "../../worker/contract/channel.ts";
import { type Message, message, verbatim } from "../../worker/contract/message.ts";

export interface DatabaseWorker {
  /** Gives a service worker a channel to the database. */
  offerTo(serviceWorker: MessageEventSource | null): void;
  /** Safe at any moment: SQLite drops an unfinished write, and the service worker repeats it. */
  stop(): void;
}

/** `onEnd` is called if the worker cannot go on, with the cause if it failed to start. */
export function startDatabaseWorker(onEnd: (failure?: Message) => void): DatabaseWorker {
  const worker = new Worker(new URL("../../worker/browser/main.ts", import.meta.url), {
    type: "module",
    name: "database",
  });
  let lifeLock: string | undefined;

  function offerTo(serviceWorker: MessageEventSource | null): void {
    if (!lifeLock || !(serviceWorker instanceof ServiceWorker)) return;
    const { port1, port2 } = new MessageChannel();
    worker.postMessage({ type: "connect" } satisfies ToWorker, [port1]);
    serviceWorker.postMessage({ type: "offer", lifeLock } satisfies ToServiceWorker, [port2]);
  }

  worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
    if (data.type === "restart") return onEnd();
    if (data.type === "failed") return onEnd(data.cause);
    lifeLock = data.lifeLock;
    offerTo(navigator.serviceWorker.controller);
  });
  worker.addEventListener("error", (event) => {
    if (lifeLock) return;
    onEnd(
      event.message ? verbatim(event.message) : message("boot.script-not-loaded", "Its script could not be loaded."),
    );
  });
  return { offerTo, stop: () => worker.terminate() };
}
