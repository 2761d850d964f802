import { setTimeout as sleep } from "node:timers/promises";
import { send } from "./load.ts";

const BETWEEN_REQUESTS = 5;

/** Runs `work` while another member keeps asking for their own notes. Gives its time and that member's longest wait, in ms. */
export async function timeBeside({ origin, token }, work) {
  let isDone = false;
  let wait = 0;

  async function keepAsking() {
    while (!isDone) {
      const sent = performance.now();
      const { status } = await send(origin, undefined, { path: "memos?pageSize=30&scope=OWN", token });
      if (status !== 200) throw new Error(`The other member's request gave ${status}.`);
      wait = Math.max(wait, performance.now() - sent);
      await sleep(BETWEEN_REQUESTS);
    }
  }

  const asking = keepAsking();
  const start = performance.now();
  const result = await work().finally(() => (isDone = true));
  const time = performance.now() - start;
  await asking;
  return { time, wait, result };
}
