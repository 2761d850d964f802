import { message } from "../message.ts";
import { DraftKeys, PassphraseChange, Proof, RecoveryKey, SetupInput, Unprotected, VaultStatus } from "../vault.ts";
import type { RouteTable } from "./spec.ts";

const NO_KEY_ON_SERVER = message(
  "vault.not-on-server",
  "A server never holds the key to protected notes. Use Satchel offline on this device to open them.",
);

export const VAULT_ROUTES = {
  "GET vault": {
    description:
      "Tells whether [protected notes](docs/contributors/api.md#protected-notes) are set up, locked or unlocked. " +
      "On a server the state is never `UNLOCKED`.",
    reply: VaultStatus,
  },
  "POST vault:setup": {
    description:
      "Sets the passphrase, unlocks, and returns the recovery key. It is 409 if there is a passphrase already.",
    isSecret: true,
    refusalOnServer: NO_KEY_ON_SERVER,
    body: SetupInput,
    reply: RecoveryKey,
  },
  "POST vault:unlock": {
    description:
      "Unlocks with the passphrase or the recovery key. While unlocked, it adds the keys of another passphrase.",
    isSecret: true,
    refusalOnServer: NO_KEY_ON_SERVER,
    body: Proof,
    reply: VaultStatus,
  },
  "POST vault:changePassphrase": {
    description: "Sets a new passphrase, given the present one or the recovery key.",
    isSecret: true,
    refusalOnServer: NO_KEY_ON_SERVER,
    body: PassphraseChange,
    reply: VaultStatus,
  },
  "POST vault:renewRecoveryKey": {
    description: "Replaces the recovery key, and returns the new one.",
    isSecret: true,
    refusalOnServer: NO_KEY_ON_SERVER,
    body: SetupInput,
    reply: RecoveryKey,
  },
  "POST vault:lock": {
    description: "Locks the protected notes.",
    reply: VaultStatus,
  },
  "POST vault:touch": {
    description: "Puts off the time at which the protected notes lock by themselves, as any write does.",
    reply: VaultStatus,
  },
  "GET vault/draftKeys": {
    description: "Returns the keys with which the UI encrypts its drafts of protected notes.",
    reply: DraftKeys,
  },
  "POST memos/{id}:unprotect": {
    description:
      "Removes the protection from a note and all notes below it, whereas a PATCH removes it from one alone. A " +
      "note under a protected one stays protected.",
    reply: Unprotected,
  },
} satisfies RouteTable;
