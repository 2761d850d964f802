import type { Parser } from "../core/platform.ts";
import { asParser, connectThread } from "./thread.ts";

export function startParser(): Parser {
  const worker = new Worker(new URL("./parse-worker.ts", import.meta.url), { type: "module", name: "parser" });
  const { run, fail } = connectThread(worker);
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    fail();
  });
  return asParser({ run, close: () => worker.terminate() });
}
