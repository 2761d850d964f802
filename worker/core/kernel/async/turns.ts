/** Runs `work` one at a time. Calls that come meanwhile share the next run, which starts after all of them. */
export function coalesce(work: () => Promise<void>) {
  let running: Promise<void> | undefined;
  let next: Promise<void> | undefined;

  function run(): Promise<void> {
    if (next) return next;
    if (running) {
      next = running.then(() => {
        next = undefined;
        return run();
      });
      return next;
    }
    running = work().finally(() => {
      running = undefined;
    });
    return running;
  }

  async function settled(): Promise<void> {
    await (next ?? running);
  }

  return { run, settled };
}
