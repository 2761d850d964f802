import { computed, effect } from "@preact/signals";
import { QueryObserver } from "@tanstack/preact-query";
import { queryClient } from "../../api/cache.ts";
import { reconnections, syncStatus } from "../../api/host.ts";
import { refreshEverything } from "../../api/live.ts";
import { can, me } from "../../api/session.ts";
import { isLinked, runSync, SYNC_QUERY } from "../../api/sync.ts";
import { endHandover, finishHandover } from "./handover.ts";

/** Keeps this tab in step with its device's link, whichever tab made or ended it. Returns a way to stop. */
export function watchSync(): () => void {
  const listening = new AbortController();
  document.addEventListener("visibilitychange", runIfLookedAt, listening);
  window.addEventListener("focus", runIfLookedAt, listening);
  // A restored database or a new owner may have another status, and announce none.
  const stopReading = new QueryObserver(queryClient, SYNC_QUERY).subscribe(() => {});
  const stops = [stopReading, followAccount(), followOutages(), effect(() => endHandover(syncStatus.value))];
  finishHandover();
  return () => {
    listening.abort();
    for (const stop of stops) stop();
  };
}

let running: Promise<unknown> | undefined;

function runIfLookedAt(): void {
  if (document.hidden || !can("LINKED")) return;
  running ??= runSync()
    .catch(console.warn)
    .finally(() => (running = undefined));
}

/** Linking changes what the device can do, and the name by which every note knows its author. */
function followAccount(): () => void {
  let name = me.peek()?.name;
  const currentName = computed(() => me.value?.name);
  const isStale = computed(() => !!syncStatus.value && isLinked(syncStatus.value) !== can("LINKED"));
  return effect(() => {
    const isRenamed = name && currentName.value !== name;
    name = currentName.value;
    if (isStale.value || isRenamed) refreshEverything();
  });
}

/** What only the server can answer is asked for again once it is back. */
function followOutages(): () => void {
  let wasDown = false;
  return effect(() => {
    const { state, lastError } = syncStatus.value ?? {};
    const isDown = state === "OFFLINE" || !!lastError;
    if (wasDown && !isDown) reconnections.value = reconnections.peek() + 1;
    wasDown = isDown;
  });
}
