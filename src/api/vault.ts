import { ApiError } from "../../worker/contract/errors.ts";
import type { Proof, VaultStatus } from "../../worker/contract/vault.ts";
import { call } from "./client.ts";
import { vaultStatus } from "./vault-status.ts";

export const needsKey = (error: unknown) =>
  error instanceof ApiError && (error.reason === "VAULT_LOCKED" || error.reason === "VAULT_UNSET");
export const isDamaged = (error: unknown) => error instanceof ApiError && error.reason === "CIPHERTEXT_DAMAGED";

export const readVault = () => keepStatus(call("GET vault"));
export const unlock = (proof: Proof) => keepStatus(call("POST vault:unlock", { body: proof }));
export const lock = () => keepStatus(call("POST vault:lock"));
export const touch = () => keepStatus(call("POST vault:touch"));
export const changePassphrase = (proof: Proof, newPassphrase: string) =>
  keepStatus(call("POST vault:changePassphrase", { body: { ...proof, newPassphrase } }));

export const setUp = async (passphrase: string) =>
  (await call("POST vault:setup", { body: { passphrase } })).recoveryKey;
export const renewRecoveryKey = async (passphrase: string) =>
  (await call("POST vault:renewRecoveryKey", { body: { passphrase } })).recoveryKey;

export const getDraftKeys = async () => (await call("GET vault/draftKeys")).keys;
export const unprotectSubtree = (name: string) => call("POST memos/{id}:unprotect", { name });

export const isOverdue = ({ state, lockTime }: VaultStatus) =>
  state === "UNLOCKED" && !!lockTime && Date.parse(lockTime) <= Date.now();

/** A status whose time has run out counts as locked, whether or not the worker has woken up to say so. */
export function receiveVault(status: VaultStatus): void {
  vaultStatus.value = isOverdue(status) ? { ...status, state: "LOCKED", lockTime: undefined } : status;
}

async function keepStatus(reply: Promise<VaultStatus>): Promise<VaultStatus> {
  const before = vaultStatus.peek();
  const status = await reply;
  // What was announced meanwhile took another way here, and may be newer than the reply.
  if (vaultStatus.peek() === before) receiveVault(status);
  return status;
}
