/** Long enough that the thread outlasts a pause in typing. */
const IDLE_MILLISECONDS = 30_000;

/** Functions whose arguments and results can be copied between threads. */
export type Work = Record<string, (...args: never[]) => unknown>;

export type Run<Functions extends Work> = <Name extends keyof Functions & string>(
  name: Name,
  ...args: Parameters<Functions[Name]>
) => Promise<Awaited<ReturnType<Functions[Name]>>>;

export interface Thread {
  /** Calls one of the functions that the thread serves. */
  run(name: string, ...args: unknown[]): Promise<unknown>;
  close(): void;
}

/**
 * Runs `work` on a thread that starts when it is needed, and ends when it is idle. Where there is no thread, as on a device
 * that went offline before it had fetched the thread's code, the work is done on this one.
 */
export function shareThread<Functions extends Work>(
  work: Functions,
  open: (() => Promise<Thread>) | undefined,
): Run<Functions> {
  let thread: Promise<Thread | undefined> | undefined;
  let users = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function close(): void {
    thread?.then((opened) => opened?.close());
    thread = undefined;
  }

  async function run(name: string, ...args: never[]): Promise<unknown> {
    const runHere = () => work[name]?.(...args);
    if (!open) return runHere();
    clearTimeout(timer);
    users++;
    thread ??= open().catch(() => undefined);
    try {
      const opened = await thread;
      return await (opened ? opened.run(name, ...args).catch(runHere) : runHere());
    } finally {
      users--;
      if (users === 0) timer = setTimeout(close, IDLE_MILLISECONDS);
    }
  }

  return run as Run<Functions>;
}
