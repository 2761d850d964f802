import { type FromServiceWorker, OWNER_CHANNEL, OWNER_LOCK } from "../../worker/contract/channel.ts";
import { infoOf } from "../../worker/contract/errors.ts";
import type { Message } from "../../worker/contract/message.ts";
import { type DatabaseWorker, startDatabaseWorker } from "./database-worker.ts";

let failure: Promise<Message> | undefined;

/** Resolves only if this tab cannot run a worker, with the cause. A second call joins the first. */
export const competeForOwnership = () => (failure ??= new Promise(compete));

/**
 * Only one worker can have the database open. Every tab queues for a Web Lock, and the one that
 * holds it runs that worker. Phones freeze hidden tabs, so the lock follows the visible one.
 */
function compete(onFailure: (cause: Message) => void): void {
  const tabs = new BroadcastChannel(OWNER_CHANNEL);
  let turn: AbortController | undefined;
  let worker: DatabaseWorker | undefined;

  function join(): void {
    if (turn) return;
    turn = new AbortController();
    const { signal } = turn;
    navigator.locks
      .request(OWNER_LOCK, { signal }, async () => {
        if (signal.aborted) return;
        worker = startDatabaseWorker(onWorkerEnd);
        await new Promise((resolve) => signal.addEventListener("abort", resolve));
      })
      .catch((error) => signal.aborted || onFailure(infoOf(error)));
    askIfVisible();
  }

  function leave(): void {
    worker?.stop();
    turn?.abort();
    worker = turn = undefined;
  }

  function goToBackOfQueue(): void {
    leave();
    join();
  }

  function onWorkerEnd(failure?: Message): void {
    leave();
    if (failure) onFailure(failure);
    else join();
  }

  async function askIfVisible(): Promise<void> {
    // Once this answers, the tab's request is in the queue, ahead of those that make way for it.
    await navigator.locks.query().catch(() => {});
    if (!document.hidden && !worker) tabs.postMessage("a visible tab wants the database");
  }

  tabs.addEventListener("message", () => document.hidden && turn && goToBackOfQueue());
  document.addEventListener("visibilitychange", askIfVisible);
  window.addEventListener("pagehide", leave);
  document.addEventListener("freeze", leave);
  window.addEventListener("pageshow", join);
  document.addEventListener("resume", join);
  navigator.serviceWorker.addEventListener("message", ({ data, source }: MessageEvent<FromServiceWorker>) => {
    if (data.type === "seek-owner") worker?.offerTo(source);
  });
  join();
}
