import { Worker } from "node:worker_threads";
import type { ParsedText } from "../worker/core/notes/parse-text.ts";
import type { Parser } from "../worker/core/platform.ts";

/** `script` is the built `parse-worker.ts`, which answers in the order in which it is asked. */
export function startParser(script: URL): Parser {
  const worker = new Worker(script);
  const waiting: { resolve(parsed: ParsedText[]): void; reject(error: Error): void }[] = [];
  let failure: Error | undefined;
  worker.on("message", (parsed) => waiting.shift()?.resolve(parsed));
  for (const event of ["error", "exit"]) {
    worker.on(event, () => {
      failure = new Error("The parser's thread has ended.");
      for (const { reject } of waiting.splice(0)) reject(failure);
    });
  }
  worker.unref();
  return {
    parse: (texts) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        waiting.push({ resolve, reject });
        worker.postMessage(texts);
      }),
    close: () => void worker.terminate(),
  };
}
