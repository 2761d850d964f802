// First, so that the WebAssembly is on its way while the other modules run.
import "./opfs/engine.ts";
import { expose } from "comlink";
import type { Backend, FromWorker, ToWorker } from "./contract/channel.ts";
import { randomId } from "./contract/ids.ts";
import { createHost } from "./host.ts";
import { engine } from "./opfs/engine.ts";
import { packResponse } from "./pack-response.ts";
import { createTurns } from "./turns.ts";

declare const self: DedicatedWorkerGlobalScope;

const tell = (message: FromWorker) => self.postMessage(message);
const never = () => new Promise<never>(() => {});

const { withPriority, giveWay } = createTurns();

// The request in hand is left unanswered: the service worker retries it on the next worker.
const answer = createHost(engine, giveWay, () => {
  tell({ type: "restart" });
  return never();
});

const backend: Backend = {
  handle: ({ url, ...init }) => withPriority(async () => packResponse(await answer(new Request(url, init)))),
  ping() {},
};

self.addEventListener("message", ({ data, ports: [port] }: MessageEvent<ToWorker>) => {
  if (data.type === "connect" && port) expose(backend, port);
});

// The browser frees this lock however the worker ends, which is how the service worker learns of it.
const lifeLock = `satchel:worker:${randomId()}`;
navigator.locks.request(lifeLock, () => {
  tell({ type: "alive", lifeLock });
  return never();
});
