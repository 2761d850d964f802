import { computed } from "@preact/signals";
import { ApiError } from "../../worker/contract/errors.ts";
import type { DraftKeys, Proof, RecoveryKey, Unprotected, VaultStatus } from "../../worker/contract/vault.ts";
import { call } from "./client.ts";
import { vaultStatus } from "./host.ts";

export const isUnlocked = computed(() => vaultStatus.value?.state === "UNLOCKED");
export const hasVault = computed(() => !!vaultStatus.value && vaultStatus.value.state !== "UNSET");

export const hasLockedNotes = computed(() => vaultStatus.value?.state === "LOCKED" && vaultStatus.value.noteCount > 0);

export const needsKey = (error: unknown) =>
  error instanceof ApiError && (error.reason === "VAULT_LOCKED" || error.reason === "VAULT_UNSET");
export const isDamaged = (error: unknown) => error instanceof ApiError && error.reason === "CIPHERTEXT_DAMAGED";

export const readVault = () => callVault("GET", "vault");
export const unlock = (proof: Proof) => callVault("POST", "vault:unlock", proof);
export const lock = () => callVault("POST", "vault:lock");
export const touch = () => callVault("POST", "vault:touch");
export const changePassphrase = (proof: Proof, newPassphrase: string) =>
  callVault("POST", "vault:changePassphrase", { ...proof, newPassphrase });

export const setUp = (passphrase: string) => getRecoveryKey("vault:setup", passphrase);
export const renewRecoveryKey = (passphrase: string) => getRecoveryKey("vault:renewRecoveryKey", passphrase);

export const getDraftKeys = async () => (await call<DraftKeys>("GET", "vault/draftKeys")).keys;
export const unprotectSubtree = (name: string) => call<Unprotected>("POST", `${name}:unprotect`);

export const isOverdue = ({ state, lockTime }: VaultStatus) =>
  state === "UNLOCKED" && !!lockTime && Date.parse(lockTime) <= Date.now();

/** A status whose time has run out counts as locked, whether or not the worker has woken up to say so. */
export function receiveVault(status: VaultStatus): void {
  vaultStatus.value = isOverdue(status) ? { ...status, state: "LOCKED", lockTime: undefined } : status;
}

async function callVault(method: string, path: string, body?: object): Promise<VaultStatus> {
  const before = vaultStatus.peek();
  const status = await call<VaultStatus>(method, path, { body });
  // What was announced meanwhile took another way here, and may be newer than the reply.
  if (vaultStatus.peek() === before) receiveVault(status);
  return status;
}

async function getRecoveryKey(path: string, passphrase: string): Promise<string> {
  return (await call<RecoveryKey>("POST", path, { body: { passphrase } })).recoveryKey;
}
