import { pause } from "../../../worker/contract/pause.ts";
import { runSync } from "../../api/sync.ts";

const WAITS = [1000, 2000, 4000, 8000];

/** A browser is "online" before its network carries anything, and by then the worker may wait a minute between tries. */
export async function reconnect(): Promise<void> {
  let { state } = await runSync();
  for (const wait of WAITS) {
    if (state !== "OFFLINE" || !navigator.onLine) return;
    await pause(wait);
    ({ state } = await runSync());
  }
}
