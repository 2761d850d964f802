import { message } from "../message.ts";
import { DraftKeys, PassphraseChange, Proof, RecoveryKey, SetupInput, Unprotected, VaultStatus } from "../vault.ts";
import type { RouteTable } from "./spec.ts";

const NO_KEY_ON_SERVER = message(
  "vault.not-on-server",
  "A server never holds the key to protected notes. Use Satchel offline on this device to open them.",
);

export const VAULT_ROUTES = {
  "GET vault": {
    reply: VaultStatus,
  },
  "POST vault:setup": {
    isSecret: true,
    refusalOnServer: NO_KEY_ON_SERVER,
    body: SetupInput,
    reply: RecoveryKey,
  },
  "POST vault:unlock": {
    isSecret: true,
    refusalOnServer: NO_KEY_ON_SERVER,
    body: Proof,
    reply: VaultStatus,
  },
  "POST vault:changePassphrase": {
    isSecret: true,
    refusalOnServer: NO_KEY_ON_SERVER,
    body: PassphraseChange,
    reply: VaultStatus,
  },
  "POST vault:renewRecoveryKey": {
    isSecret: true,
    refusalOnServer: NO_KEY_ON_SERVER,
    body: SetupInput,
    reply: RecoveryKey,
  },
  "POST vault:lock": {
    reply: VaultStatus,
  },
  "POST vault:touch": {
    reply: VaultStatus,
  },
  "GET vault/draftKeys": {
    reply: DraftKeys,
  },
  "POST memos/{id}:unprotect": {
    reply: Unprotected,
  },
} satisfies RouteTable;
