import { ApiError } from "../worker/contract/errors.ts";
import { vaultOf } from "../worker/core/features/vault/vault.ts";
import { isWipeDue } from "../worker/core/features/vault/wipe.ts";
import type { HostedApp } from "../worker/core/hosted.ts";

/** Gives the work that a server does every few seconds. It tries a wipe again that a reader or a full disk has put off. */
export function createUpkeep({ services }: HostedApp, checkSpace: () => void): () => Promise<void> {
  const { platform } = services;
  const vault = vaultOf(services);
  let hasWarned = false;

  async function upkeep(): Promise<void> {
    await platform.giveWay();
    checkSpace();
    await vault.finishWipe();
    const isWaiting = isWipeDue(platform.sql);
    if (isWaiting && !hasWarned) {
      console.error(
        "satchel: text that was protected or erased cannot be wiped from the disk yet. That needs free space of twice the database's size, and no other program reading the database.",
      );
    }
    hasWarned = isWaiting;
  }

  // Trouble with the storage is logged where it arises.
  return () =>
    upkeep().catch((error) => {
      if (!(error instanceof ApiError)) platform.reportError(error);
    });
}
