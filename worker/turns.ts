import { pause } from "./contract/pause.ts";

/** A request that takes longer than this is long work itself, and is no longer waited for. */
const HEAD_START_MILLISECONDS = 50;

/** Shares the worker's one thread between requests and long work. */
export function createTurns() {
  const arrivals = new Set<{ time: number }>();
  return {
    /** A request takes several tasks, and would otherwise wait for a slice of long work before each. */
    withPriority<Result>(answer: () => Promise<Result>): Promise<Result> {
      const arrival = { time: performance.now() };
      arrivals.add(arrival);
      return answer().finally(() => arrivals.delete(arrival));
    },
    async giveWay(): Promise<void> {
      await nextTask();
      const isFresh = ({ time }: { time: number }) => performance.now() - time < HEAD_START_MILLISECONDS;
      while ([...arrivals].some(isFresh)) await pause(1);
    },
  };
}

/** A timer would wait 4 ms at the least. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
  });
}
