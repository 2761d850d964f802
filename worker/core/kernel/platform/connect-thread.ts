import { type Endpoint, wrap } from "comlink";
import type { Thread } from "./thread.ts";

/** Calls what another thread exposes. A thread that has failed never answers, so `fail` rejects the calls in its place. */
export function connectThread(endpoint: Endpoint): Pick<Thread, "run"> & { fail(): void } {
  const remote = wrap(endpoint) as unknown as Record<string, (...args: unknown[]) => Promise<unknown>>;
  const waiting = new Set<(error: Error) => void>();
  let failure: Error | undefined;
  return {
    run: (name, ...args) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        waiting.add(reject);
        remote[name]?.(...args)
          .then(resolve, reject)
          .finally(() => waiting.delete(reject));
      }),
    fail() {
      failure = new Error("The thread has ended.");
      for (const reject of waiting) reject(failure);
    },
  };
}
