import { computed, signal } from "@preact/signals";
import type { VaultStatus } from "../../worker/contract/vault.ts";

/** Of a device. Unknown until the first screen is drawn. */
export const vaultStatus = signal<VaultStatus>();

export const isUnlocked = computed(() => vaultStatus.value?.state === "UNLOCKED");
export const hasVault = computed(() => !!vaultStatus.value && vaultStatus.value.state !== "UNSET");

export const hasLockedNotes = computed(() => vaultStatus.value?.state === "LOCKED" && vaultStatus.value.noteCount > 0);
