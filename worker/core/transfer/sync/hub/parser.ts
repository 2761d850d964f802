import type { Platform } from "../../../kernel/platform/platform.ts";
import type { Thread } from "../../../kernel/platform/thread.ts";

const IDLE_MILLISECONDS = 3000;

/** One parser serves the batches of a long push, and goes when they stop coming. */
export function shareParser({ openParser }: Platform) {
  let parser: Promise<Thread | undefined> | undefined;
  let users = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function close(): void {
    parser?.then((opened) => opened?.close());
    parser = undefined;
  }

  return async <Result>(use: (parser: Promise<Thread | undefined>) => Promise<Result>): Promise<Result> => {
    if (!openParser) return use(Promise.resolve(undefined));
    clearTimeout(timer);
    users += 1;
    parser ??= openParser().catch(() => undefined);
    try {
      return await use(parser);
    } finally {
      users -= 1;
      if (users === 0) timer = setTimeout(close, IDLE_MILLISECONDS);
    }
  };
}
