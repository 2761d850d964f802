import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";

const WINDOW_MILLISECONDS = 10 * 60 * 1000;
const MAX_COUNTERS = 50_000;

type Limit = [key: string, attempts: number];

export interface Throttle {
  /** Counts an attempt before it is tried, so that many at once cannot slip through. Gives a way to take it back. @throws ApiError */
  attempt(limits: Limit[]): () => void;
  clear(): void;
}

export function createThrottle(now: () => number): Throttle {
  const counters = new Map<string, { count: number; ends: number }>();

  function counterOf(key: string) {
    const counter = counters.get(key) ?? { count: 0, ends: now() + WINDOW_MILLISECONDS };
    counters.set(key, counter);
    return counter;
  }

  return {
    clear: () => counters.clear(),
    attempt(limits) {
      // A map keeps its order, so the oldest come first.
      for (const [key, { ends }] of counters) {
        if (ends > now() && counters.size < MAX_COUNTERS) break;
        counters.delete(key);
      }
      for (const [key, attempts] of limits) {
        const counter = counters.get(key);
        if (!counter || counter.count < attempts) continue;
        const minutes = Math.ceil((counter.ends - now()) / 60_000);
        throw new ApiError(
          "exhausted",
          message(
            "auth.too-many-attempts",
            {
              one: "Too many attempts. Try again in {count} minute.",
              other: "Too many attempts. Try again in {count} minutes.",
            },
            { count: minutes },
          ),
        );
      }
      const counted = limits.map(([key]) => counterOf(key));
      for (const counter of counted) counter.count++;
      return () => {
        for (const counter of counted) counter.count--;
      };
    },
  };
}
