import { SYNC_CHANNEL } from "../contract/channel.ts";
import type { SyncStatus } from "../contract/sync.ts";
import type { Store } from "../core/kernel/store/store.ts";
import type { Engine } from "../core/transfer/sync/device/engine.ts";

/** Writes that come in a burst share a round. */
const AFTER_CHANGE = 30;
/** The first screen has the worker to itself. */
const AFTER_START = 500;
const BACK_OFF = { first: 1000, longest: 60_000 };

/** Runs a round at the start, after a change, on reconnecting and when the server has news. After a failure it backs off. */
export function keepSyncing(engine: Engine, subscribe: Store["subscribe"]): void {
  setTimeout(startSyncing, AFTER_START, engine, subscribe);
}

function startSyncing(engine: Engine, subscribe: Store["subscribe"]): void {
  const channel = new BroadcastChannel(SYNC_CHANNEL);
  let last = engine.status();
  let failures = 0;
  let next: { timer: number; time: number } | undefined;
  let listening: AbortController | undefined;

  /** A round that is due sooner stands. */
  function runIn(delay: number): void {
    const time = performance.now() + delay;
    if (next && next.time <= time) return;
    clearTimeout(next?.timer);
    next = { timer: setTimeout(run, delay), time };
  }

  async function run(): Promise<void> {
    next = undefined;
    if (await engine.runRound()) listen();
    else backOff();
  }

  function backOff(): void {
    const delay = Math.min(BACK_OFF.longest, BACK_OFF.first * 2 ** failures++);
    // Devices that lost the server together do not come back together.
    runIn(delay * (0.75 + Math.random() / 2));
  }

  async function listen(): Promise<void> {
    if (listening || last.state === "UNLINKED") return;
    listening = new AbortController();
    const hasNews = await engine.waitForNews(listening.signal).catch(() => undefined);
    listening = undefined;
    if (hasNews === undefined) return backOff();
    failures = 0;
    // A quiet spell is also the time to try again what is stuck, such as a file.
    if (hasNews || last.state !== "SYNCED") runIn(0);
    else listen();
  }

  function show(status: SyncStatus): void {
    if (JSON.stringify(status) !== JSON.stringify(last)) channel.postMessage(status);
    const isBack = last.state === "UNLINKED" || (last.lastError && !status.lastError);
    last = status;
    if (!isBack || status.state === "UNLINKED") return;
    failures = 0;
    runIn(0);
  }

  engine.subscribe(show);
  let counting: number | undefined;
  subscribe(({ changes }, { isSync }) => {
    if (changes.length === 0 || isSync || last.state === "UNLINKED") return;
    if (failures === 0 || !last.lastError) return runIn(AFTER_CHANGE);
    // While rounds fail the back-off stands, and only the count of what waits is kept up.
    clearTimeout(counting);
    counting = setTimeout(() => show(engine.status()), AFTER_CHANGE);
  });
  // Chromium tells only pages of these, so a tab asks for a round too.
  for (const event of ["online", "offline"]) {
    addEventListener(event, () => {
      listening?.abort();
      failures = 0;
      runIn(0);
    });
  }
  channel.postMessage(last);
  run();
}
