import { computed, effect } from "@preact/signals";
import { QueryObserver } from "@tanstack/preact-query";
import { queryClient } from "../../api/cache.ts";
import { reconnections, syncStatus } from "../../api/host.ts";
import { refreshEverything } from "../../api/live.ts";
import { can, me } from "../../api/session.ts";
import { isLinked, runSync, SYNC_QUERY } from "../../api/sync.ts";
import { endHandover, finishHandover } from "./handover.ts";
import { reconnect } from "./reconnect.ts";

/** Keeps this tab in step with its device's link, whichever tab made or ended it. Returns a way to stop. */
export function watchSync(): () => void {
  const listening = new AbortController();
  document.addEventListener("visibilitychange", runIfLookedAt, listening);
  window.addEventListener("focus", runIfLookedAt, listening);
  // Chromium does not tell a worker of these.
  window.addEventListener("offline", runIfLinked, listening);
  window.addEventListener("online", () => can("LINKED") && reconnect().catch(console.warn), listening);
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

const runIfLinked = () => can("LINKED") && runSync().catch(console.warn);

function runIfLookedAt(): void {
  if (!document.hidden) running ??= Promise.resolve(runIfLinked()).finally(() => (running = undefined));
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
    if (wasDown && !isDown) {
      reconnections.value = reconnections.peek() + 1;
      reloadFailedFiles();
    }
    wasDown = isDown;
  });
}

function reloadFailedFiles(): void {
  for (const element of document.querySelectorAll('[src*="file/attachments/"]')) {
    if (element instanceof HTMLMediaElement && element.error) element.load();
    if (element instanceof HTMLImageElement && element.complete && element.naturalWidth === 0)
      element.setAttribute("src", element.getAttribute("src") ?? "");
  }
}
