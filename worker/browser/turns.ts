import { pause } from "../contract/pause.ts";

/** A request that keeps long work waiting for longer than this is long work itself. */
const HEAD_START_MILLISECONDS = 50;

interface Arrival {
  awaitedSince?: number;
}

/** Counted from the first wait, since a request that was slow, such as unlocking, may start long work just before its reply. */
function goesFirst(arrival: Arrival): boolean {
  arrival.awaitedSince ??= performance.now();
  return performance.now() - arrival.awaitedSince < HEAD_START_MILLISECONDS;
}

/** Shares the worker's one thread between requests and long work. */
export function createTurns() {
  const arrivals = new Set<Arrival>();
  return {
    /** A request takes several tasks, and would otherwise wait for a slice of long work before each. */
    withPriority<Result>(answer: () => Promise<Result>): Promise<Result> {
      const arrival = {};
      arrivals.add(arrival);
      return answer().finally(() => arrivals.delete(arrival));
    },
    async giveWay(): Promise<void> {
      await nextTask();
      while ([...arrivals].filter(goesFirst).length > 0) await pause(1);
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
