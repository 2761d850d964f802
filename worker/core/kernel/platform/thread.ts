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

/** Calls a table's functions on this thread. */
export const runHere = <Functions extends Work>(work: Functions) => shareThread(undefined)(work);

/**
 * A thread that starts when it is needed, and ends when it is idle. Give the result a table of functions that the thread serves.
 * Where there is no thread, as on a device that went offline before it had fetched the thread's code, they run on this one.
 */
export function shareThread(open: (() => Promise<Thread>) | undefined) {
  let thread: Promise<Thread | undefined> | undefined;
  let users = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function close(): void {
    thread?.then((opened) => opened?.close());
    thread = undefined;
  }

  async function run(work: Work, name: string, args: never[]): Promise<unknown> {
    const runLocally = () => work[name]?.(...args);
    if (!open) return runLocally();
    clearTimeout(timer);
    users++;
    thread ??= open().catch(() => undefined);
    try {
      const opened = await thread;
      return await (opened ? opened.run(name, ...args).catch(runLocally) : runLocally());
    } finally {
      users--;
      if (users === 0) timer = setTimeout(close, IDLE_MILLISECONDS);
    }
  }

  return <Functions extends Work>(work: Functions) =>
    ((name: string, ...args: never[]) => run(work, name, args)) as Run<Functions>;
}
