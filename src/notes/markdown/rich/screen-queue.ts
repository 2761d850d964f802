import { pause } from "../../../../worker/contract/pause.ts";

/** Time for the browser to tell what is on screen, and for a card that only flashed by to leave. */
const START_DELAY = 30;
/** Showing a result makes the browser lay out and paint the note again, which costs far more than making it. */
const BATCH_SIZE = 40;
const BATCH_TIME = 100;

interface Job<Result> {
  make(): Promise<Result>;
  resolve(result: Result | undefined): void;
}

/**
 * Makes one result at a time, first for the elements on screen, and hands the results over in batches.
 * An element that has left the page gets none. `make` must not reject.
 */
export function createScreenQueue<Result>() {
  const waiting = new Map<Element, Job<Result>>();
  const onScreen = new Set<Element>();
  let isRunning = false;

  const observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (isIntersecting && waiting.has(target)) onScreen.add(target);
      else onScreen.delete(target);
    }
  });

  function take(element: Element): Job<Result> | undefined {
    const job = waiting.get(element);
    waiting.delete(element);
    onScreen.delete(element);
    observer.unobserve(element);
    return job;
  }

  async function runBatch(): Promise<void> {
    const elements = onScreen.size > 0 ? onScreen.values() : waiting.keys();
    const deadline = performance.now() + BATCH_TIME;
    const made = new Map<Job<Result>, Result>();
    for (const element of elements) {
      const job = take(element);
      if (job && element.isConnected) made.set(job, await job.make());
      else job?.resolve(undefined);
      if (made.size >= BATCH_SIZE || performance.now() > deadline) break;
    }
    for (const [job, result] of made) job.resolve(result);
  }

  async function run(): Promise<void> {
    isRunning = true;
    await pause(START_DELAY);
    while (waiting.size > 0) await runBatch();
    isRunning = false;
  }

  return (element: Element, make: () => Promise<Result>) =>
    new Promise<Result | undefined>((resolve) => {
      waiting.set(element, { make, resolve });
      observer.observe(element);
      if (!isRunning) run();
    });
}
