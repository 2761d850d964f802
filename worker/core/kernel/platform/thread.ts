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
export function runHere<Functions extends Work>(work: Functions): Run<Functions> {
  return (async (name: string, ...args: never[]) => work[name]?.(...args)) as Run<Functions>;
}

type Open = (() => Promise<Thread>) | undefined;

/** Keeps the thread open until `use` has ended. The promise gives nothing if there is no thread. */
export type WithThread = <Result>(use: (thread: Promise<Thread | undefined>) => Promise<Result>) => Promise<Result>;

/** A thread that starts when it is needed, and ends when it is idle. */
export function threadOnDemand(open: Open, idleMilliseconds = IDLE_MILLISECONDS): WithThread {
  let thread: Promise<Thread | undefined> | undefined;
  let users = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function close(): void {
    thread?.then((opened) => opened?.close());
    thread = undefined;
  }

  return async (use) => {
    if (!open) return use(Promise.resolve(undefined));
    clearTimeout(timer);
    users += 1;
    thread ??= open().catch(() => undefined);
    try {
      return await use(thread);
    } finally {
      users -= 1;
      if (users === 0) timer = setTimeout(close, idleMilliseconds);
    }
  };
}

/**
 * Give the result a table of functions that the thread serves. Where there is no thread, as on a device that went
 * offline before it had fetched the thread's code, they run on this one.
 */
export function shareThread(open: Open) {
  const withThread = threadOnDemand(open);

  function run(work: Work, name: string, args: never[]): Promise<unknown> {
    const runLocally = () => runHere(work)(name, ...args);
    return withThread(async (opening) => {
      const thread = await opening;
      return thread ? thread.run(name, ...args).catch(runLocally) : runLocally();
    });
  }

  return <Functions extends Work>(work: Functions) =>
    ((name: string, ...args: never[]) => run(work, name, args)) as Run<Functions>;
}
