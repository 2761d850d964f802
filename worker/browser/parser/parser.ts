import type { Thread } from "../../core/kernel/platform/thread.ts";
import { connectWorker } from "./connect-worker.ts";

export function startParser(): Thread {
  const worker = new Worker(new URL("./parse-worker.ts", import.meta.url), { type: "module", name: "parser" });
  return connectWorker(worker);
}
