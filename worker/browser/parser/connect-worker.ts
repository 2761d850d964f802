import type { Thread } from "../../core/kernel/platform/thread.ts";
import { connectThread } from "./thread.ts";

export function connectWorker(worker: Worker): Thread {
  const { run, fail } = connectThread(worker);
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    fail();
  });
  return { run, close: () => worker.terminate() };
}
