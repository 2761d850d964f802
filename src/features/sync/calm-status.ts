import { effect, signal } from "@preact/signals";
import type { SyncStatus } from "../../../worker/contract/sync.ts";
import { syncStatus } from "../../api/host.ts";

/** Every pause in typing starts a round, and one that is over by then is not worth a look. */
const NOTICEABLE = 2000;

/** The status, but for rounds that end quickly: while one of those runs, the state before it stays. */
export const calmStatus = signal<SyncStatus>();

let timer: number | undefined;

effect(() => {
  const status = syncStatus.value;
  const shown = calmStatus.peek();
  if (status?.state === "SYNCING" && shown && shown.state !== "SYNCING" && shown.state !== "UNLINKED") {
    timer ??= setTimeout(() => (calmStatus.value = syncStatus.peek()), NOTICEABLE);
    return;
  }
  clearTimeout(timer);
  timer = undefined;
  calmStatus.value = status;
});
