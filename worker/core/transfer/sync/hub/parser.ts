import type { Platform } from "../../../kernel/platform/platform.ts";
import type { Thread } from "../../../kernel/platform/thread.ts";

const IDLE_MILLISECONDS = 3000;

/** One parser serves the batches of a long push, and goes when they stop coming. */
export function lendParser({ openParser }: Platform) {
  let parser: Promise<Thread | undefined> | undefined;
  let [users, timer] = [0, undefined as ReturnType<typeof setTimeout> | undefined];

  function close(): void {
    parser?.then((opened) => opened?.close());
    parser = undefined;
  }

  return async <Result>(use: (parser: Promise<Thread | undefined>) => Promise<Result>): Promise<Result> => {
    if (!openParser) return use(Promise.resolve(undefined));
    clearTimeout(timer);
    users++;
    parser ??= openParser().catch(() => undefined);
    try {
      return await use(parser);
    } finally {
      if (--users === 0) timer = setTimeout(close, IDLE_MILLISECONDS);
    }
  };
}
