import { expose } from "comlink";
import type { Backend, FromWorker, ToWorker } from "../contract/channel.ts";
import { infoOf } from "../contract/errors.ts";
import { randomId } from "../contract/ids.ts";
import { openDatabase } from "./opfs/database.ts";
import { startEngine } from "./opfs/engine.ts";
import { packResponse } from "./pack-response.ts";
import { createTurns } from "./turns.ts";

declare const self: DedicatedWorkerGlobalScope;

/** Says this to the tab, and never returns. A request in hand is retried by the service worker, on the next worker. */
function tellAndWait(message: FromWorker): Promise<never> {
  self.postMessage(message);
  return new Promise(() => {});
}

/** Answers the service worker. The core is a chunk of its own, which loads while SQLite starts. */
export function serve(sqliteModule: Promise<WebAssembly.Module | undefined>): void {
  const engine = startEngine(sqliteModule);
  const database = openDatabase(engine);
  // The host answers with the failure, once it is there.
  database.catch(() => {});
  const { withPriority, giveWay } = createTurns();
  const host = import("./host.ts").then(
    ({ createHost }) => createHost({ engine, giveWay, restart: () => tellAndWait({ type: "restart" }) }, database),
    (error) => tellAndWait({ type: "failed", cause: infoOf(error) }),
  );

  const backend: Backend = {
    handle: ({ url, ...init }) => withPriority(async () => packResponse(await (await host)(new Request(url, init)))),
    ping() {},
  };
  self.addEventListener("message", ({ data, ports: [port] }: MessageEvent<ToWorker>) => {
    if (data.type === "connect" && port) expose(backend, port);
  });

  // The browser frees this lock however the worker ends, which is how the service worker learns of it.
  const lifeLock = `satchel:worker:${randomId()}`;
  navigator.locks.request(lifeLock, () => tellAndWait({ type: "alive", lifeLock }));
}
