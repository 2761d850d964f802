import { wrap } from "comlink";
import type { Parser } from "../core/platform.ts";

export function startParser(): Parser {
  const worker = new Worker(new URL("./parse-worker.ts", import.meta.url), { type: "module", name: "parser" });
  const remote = wrap<Parser["parse"]>(worker);
  const waiting = new Set<(error: Error) => void>();
  let failure: Error | undefined;

  // A worker that did not load never answers.
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    failure = new Error("The parser's worker failed.");
    for (const reject of waiting) reject(failure);
  });

  return {
    parse: (texts) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        waiting.add(reject);
        remote(texts)
          .then(resolve, reject)
          .finally(() => waiting.delete(reject));
      }),
    close: () => worker.terminate(),
  };
}
