import type { TEXT_WORK } from "../core/parsing/work.ts";
import type { Parser } from "../core/platform.ts";
import { connectThread } from "./thread.ts";

export function startParser(): Parser {
  const worker = new Worker(new URL("./parse-worker.ts", import.meta.url), { type: "module", name: "parser" });
  const { run, fail } = connectThread<typeof TEXT_WORK>(worker);
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    fail();
  });
  return { run, parse: (texts) => run("parseTexts", texts), close: () => worker.terminate() };
}
