import { type Remote, wrap } from "comlink";
import type { Backend, FromServiceWorker } from "../worker/contract/channel.ts";

declare const self: ServiceWorkerGlobalScope;

const SEEK_INTERVAL = 250;

/** A connection to the worker that has the database. */
export interface Owner {
  backend: Remote<Backend>;
  /** Aborts the moment that worker ends. */
  life: AbortSignal;
}

// Lost whenever the browser stops this worker, and then simply asked for again.
let current: Owner | undefined;
const arrivals = new EventTarget();

export function acceptOwner(port: MessagePort, lifeLock: string): void {
  const life = new AbortController();
  navigator.locks.request(lifeLock, { mode: "shared" }, () => life.abort());
  current = { backend: wrap<Backend>(port), life: life.signal };
  arrivals.dispatchEvent(new Event("owner"));
}

/** The next request asks for a new channel, in case it is this one that has failed and not the worker. */
export function forgetOwner(owner: Owner): void {
  if (current === owner) current = undefined;
}

/** Gives up at `deadline`, or at once if no tab is open that could become the owner. */
export async function findOwner(deadline: number): Promise<Owner | undefined> {
  while (!current || current.life.aborted) {
    const arrival = nextArrival();
    const tabs = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
    if (tabs.length === 0 || Date.now() > deadline) return undefined;
    for (const tab of tabs) tab.postMessage({ type: "seek-owner" } satisfies FromServiceWorker);
    await arrival;
  }
  return current;
}

function nextArrival(): Promise<unknown> {
  return new Promise((resolve) => {
    const signal = AbortSignal.timeout(SEEK_INTERVAL);
    arrivals.addEventListener("owner", resolve, { signal });
    setTimeout(resolve, SEEK_INTERVAL);
  });
}
