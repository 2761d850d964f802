import type { Parser } from "../../core/kernel/platform/platform.ts";
import { connectWorker } from "./connect-worker.ts";
import { asParser } from "./thread.ts";

export function startParser(): Parser {
  const worker = new Worker(new URL("./parse-worker.ts", import.meta.url), { type: "module", name: "parser" });
  return asParser(connectWorker(worker));
}
