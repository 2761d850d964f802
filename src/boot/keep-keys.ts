import { KEYS_CHANNEL, KEYS_LOCK, type KeysMessage } from "../../worker/contract/channel.ts";

/** The worker ends whenever another tab takes the database. Tabs hold its keys meanwhile, or each such change would lock. */
export function keepKeys(): void {
  const channel = new BroadcastChannel(KEYS_CHANNEL);
  const tell = (message: KeysMessage) => channel.postMessage(message);
  let kept: unknown;
  let release: (() => void) | undefined;

  function keep(keys: unknown): void {
    kept = keys;
    if (!keys) release = void release?.();
    else if (!release) {
      const released = new Promise<void>((resolve) => (release = resolve));
      navigator.locks.request(KEYS_LOCK, { mode: "shared" }, () => released);
    }
  }

  channel.addEventListener("message", ({ data }: MessageEvent<KeysMessage>) => {
    if (data.type === "keep") keep(data.keys);
    if (data.type === "worker-asks" && kept) tell({ type: "offer", keys: kept });
  });
  tell({ type: "tab-asks" });
}
