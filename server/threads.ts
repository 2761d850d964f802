import { MessageChannel, Worker, workerData } from "node:worker_threads";
import { type Endpoint, expose } from "comlink";
import { connectThread } from "../worker/core/kernel/platform/connect-thread.ts";
import type { Thread, Work } from "../worker/core/kernel/platform/thread.ts";

/** `script` is a built file that calls `serveThread`. */
export function startThread(script: URL): Thread {
  // Comlink listens in the web's manner, which a port understands and Node's Worker does not.
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(script, { workerData: port2, transferList: [port2] });
  const { run, fail } = connectThread(port1 as unknown as Endpoint);
  worker.on("error", fail);
  worker.on("exit", fail);
  return { run, close: () => void worker.terminate() };
}

export const serveThread = (work: Work) => expose(work, workerData);
