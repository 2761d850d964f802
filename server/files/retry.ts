import { setTimeout as sleep } from "node:timers/promises";

const MAX_ATTEMPTS = 4;
const FIRST_DELAY_MILLISECONDS = 200;

/** Repeats `attempt` while it fails for a passing cause, with the exponential backoff and full jitter that AWS advises. */
export async function withRetries<Result>(
  attempt: () => Promise<Result>,
  isTransient: (error: unknown) => boolean,
): Promise<Result> {
  for (let attempts = 1; ; attempts++) {
    try {
      return await attempt();
    } catch (error) {
      if (attempts === MAX_ATTEMPTS || !isTransient(error)) throw error;
    }
    await sleep(Math.random() * FIRST_DELAY_MILLISECONDS * 2 ** (attempts - 1));
  }
}
