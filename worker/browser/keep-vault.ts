import { KEYS_CHANNEL, KEYS_LOCK, type KeysMessage, VAULT_CHANNEL } from "../contract/channel.ts";
import { signedInProfile } from "../core/features/auth/admit.ts";
import type { Handover } from "../core/features/vault/handover.ts";
import { vaultOf } from "../core/features/vault/vault.ts";
import type { Services } from "../core/kernel/services.ts";

/** Timers stand still while a device sleeps, so the clock is read again and again. */
const CHECK_INTERVAL = 1000;
/** A frozen tab never answers. */
const HANDOVER_TIMEOUT = 1000;
/** The status counts the protected notes, which the first screen should not wait for. */
const FIRST_ANSWERS = 100;

export async function hasAnyTabKeys(): Promise<boolean> {
  const { held = [] } = await navigator.locks.query();
  return held.some(({ name }) => name === KEYS_LOCK);
}

/** Takes the keys over from the last worker, locks when the time is up, and tells the tabs. */
export async function keepVault(services: Services, tabHasKeys: Promise<boolean>): Promise<void> {
  const { sql } = services.platform;
  const vault = vaultOf(services);
  const statuses = new BroadcastChannel(VAULT_CHANNEL);
  const keys = new BroadcastChannel(KEYS_CHANNEL);
  const handover = sql.get("SELECT 1 FROM vault_keys") && (await tabHasKeys) ? await askTabs(keys) : undefined;
  // Without the keys it starts locked.
  if (handover) await vault.takeOver(handover).catch(services.platform.reportError);
  const sendKeys = () => keys.postMessage({ type: "keep", keys: vault.handover() } satisfies KeysMessage);
  let last = "";

  function announce(): void {
    const status = vault.status(signedInProfile(sql)?.id ?? 0);
    if (JSON.stringify(status) === last) return;
    last = JSON.stringify(status);
    sendKeys();
    statuses.postMessage(status);
  }

  keys.addEventListener("message", ({ data }: MessageEvent<KeysMessage>) => data.type === "tab-asks" && sendKeys());
  vault.subscribe(announce);
  setInterval(vault.handover, CHECK_INTERVAL);
  setTimeout(announce, FIRST_ANSWERS);
}

function askTabs(channel: BroadcastChannel): Promise<Handover | undefined> {
  return new Promise((resolve) => {
    const signal = AbortSignal.timeout(HANDOVER_TIMEOUT);
    signal.addEventListener("abort", () => resolve(undefined));
    channel.addEventListener(
      "message",
      ({ data }: MessageEvent<KeysMessage<Handover>>) => data.type === "offer" && resolve(data.keys),
      { signal },
    );
    channel.postMessage({ type: "worker-asks" } satisfies KeysMessage);
  });
}
