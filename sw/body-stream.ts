import { releaseProxy, wrap } from "comlink";
import type { BodyStream } from "../worker/contract/channel.ts";
import { stayAwake } from "./stay-awake.ts";

/** Pulls a body from the worker a chunk at a time, so that a slow disk holds the maker back. If the worker ends, it fails. */
export function streamFrom(port: MessagePort, life: AbortSignal): ReadableStream<Uint8Array> {
  const source = wrap<BodyStream>(port);
  const ended = new AbortController();
  const rest = stayAwake();
  function end(): void {
    rest();
    if (!ended.signal.aborted) source[releaseProxy]();
    ended.abort();
  }
  return new ReadableStream({
    start(controller) {
      function fail(): void {
        rest();
        controller.error(new Error("The tab that has the database open was closed."));
      }
      if (life.aborted) fail();
      life.addEventListener("abort", fail, { signal: ended.signal });
    },
    async pull(controller) {
      const chunk = await source.read().catch((error) => {
        end();
        throw error;
      });
      if (chunk) return controller.enqueue(chunk);
      controller.close();
      end();
    },
    cancel: () => source.cancel().finally(end),
  });
}
