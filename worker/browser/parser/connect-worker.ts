import { connectThread } from "../../core/kernel/platform/connect-thread.ts";
import type { Thread } from "../../core/kernel/platform/thread.ts";

export function connectWorker(worker: Worker): Thread {
  const { run, fail } = connectThread(worker);
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    fail();
  });
  return { run, close: () => worker.terminate() };
}
