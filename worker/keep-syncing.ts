import { SYNC_CHANNEL } from "./contract/channel.ts";
import type { SyncStatus } from "./contract/sync.ts";
import type { Store } from "./core/store/store.ts";
import type { Engine } from "./core/sync/device/engine.ts";

/** Writes that come in a burst share a round. */
const AFTER_CHANGE = 30;
/** The first screen has the worker to itself. */
const AFTER_START = 500;
const BACK_OFF = { first: 1000, longest: 60_000 };

/** Runs a round at the start, after a change, on reconnecting and when the server has news. After a failure it backs off. */
export function keepSyncing(engine: Engine, subscribe: Store["subscribe"]): void {
  const channel = new BroadcastChannel(SYNC_CHANNEL);
  let last = engine.status();
  let [failures, timer] = [0, undefined as number | undefined];
  let listening: AbortController | undefined;

  function runIn(delay: number): void {
    clearTimeout(timer);
    timer = setTimeout(async () => {
      timer = undefined;
      await engine.runRound();
      afterRound();
    }, delay);
  }

  function backOff(): void {
    const delay = Math.min(BACK_OFF.longest, BACK_OFF.first * 2 ** failures++);
    // Devices that lost the server together do not come back together.
    runIn(delay * (0.75 + Math.random() / 2));
  }

  function afterRound(): void {
    const { state, lastError } = engine.status();
    if (state === "UNLINKED") return;
    if (lastError) backOff();
    else listen();
  }

  async function listen(): Promise<void> {
    if (listening) return;
    listening = new AbortController();
    try {
      const hasNews = await engine.waitForNews(listening.signal).finally(() => {
        listening = undefined;
      });
      failures = 0;
      if (hasNews) runIn(0);
      else afterRound();
    } catch {
      backOff();
    }
  }

  function show(status: SyncStatus): void {
    if (JSON.stringify(status) !== JSON.stringify(last)) channel.postMessage(status);
    const hasRecovered = last.lastError && !status.lastError;
    if (status.state !== "UNLINKED" && (last.state === "UNLINKED" || hasRecovered)) runIn(0);
    last = status;
  }

  engine.subscribe(show);
  subscribe(({ changes }, { isSync }) => {
    if (changes.length === 0 || isSync || last.state === "UNLINKED") return;
    // While the server is away, the count of what waits is kept up, and the back-off stands.
    if (last.lastError) setTimeout(() => show(engine.status()), AFTER_CHANGE);
    else if (timer === undefined || failures > 0) runIn(AFTER_CHANGE);
  });
  for (const event of ["online", "offline"]) {
    addEventListener(event, () => {
      listening?.abort();
      failures = 0;
      runIn(0);
    });
  }
  runIn(AFTER_START);
}
