import type { Parser, Platform } from "../../../kernel/platform/platform.ts";

const IDLE_MILLISECONDS = 3000;

/** One parser serves the batches of a long push, and goes when they stop coming. */
export function lendParser({ openParser }: Platform) {
  let parser: Promise<Parser | undefined> | undefined;
  let [users, timer] = [0, undefined as ReturnType<typeof setTimeout> | undefined];

  function close(): void {
    parser?.then((opened) => opened?.close());
    parser = undefined;
  }

  return async <Result>(use: (parser: Promise<Parser | undefined>) => Promise<Result>): Promise<Result> => {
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
