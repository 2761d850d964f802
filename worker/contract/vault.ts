import { z } from "zod";
import { MAX_PASSWORD_LENGTH } from "./limits.ts";
import { IS_REQUIRED, Time } from "./wire.ts";

/** The vault holds the keys to a user's protected notes. */

export const VaultStatus = z.object({
  /** `UNSET`: no passphrase has been chosen. On a server it is never `UNLOCKED`. */
  state: z.enum(["UNSET", "LOCKED", "UNLOCKED"]),
  /** When it will lock, unless the person is active before then. */
  lockTime: Time.optional(),
  /** How many notes are protected. */
  noteCount: z.int(),
  /** While unlocked: keys that need another passphrase, as those of an archive or of a device that was set up by itself. */
  closedKeyCount: z.int(),
  /** Notes are still being decrypted, so tags, links and labels may be missing. */
  isOpening: z.boolean(),
  /** The plain text of a newly protected note is still being wiped from the disk. */
  isWiping: z.boolean(),
  /** How many views, saved searches and tag styles have become protected notes since unlocking, for their words. */
  protectedSearchCount: z.int().optional(),
});
export type VaultStatus = z.infer<typeof VaultStatus>;

const Secret = z.string().min(1, IS_REQUIRED).max(MAX_PASSWORD_LENGTH);

export const SetupInput = z.object({ passphrase: Secret });

export const Proof = z
  .object({ passphrase: Secret.optional(), recoveryKey: Secret.optional() })
  .refine(({ passphrase, recoveryKey }) => !passphrase !== !recoveryKey, "needs either a passphrase or a recoveryKey");
export type Proof = z.infer<typeof Proof>;

export const PassphraseChange = Proof.safeExtend({ newPassphrase: Secret });

/** It is shown once, and stored nowhere. */
export const RecoveryKey = z.object({ recoveryKey: z.string() });
export type RecoveryKey = z.infer<typeof RecoveryKey>;

/** AES-256 keys in base64, with which a tab encrypts its drafts. The first is for new ones. None of them opens a note. */
export const DraftKeys = z.object({ keys: z.array(z.object({ id: z.string(), key: z.string() })) });
export type DraftKeys = z.infer<typeof DraftKeys>;

export const Unprotected = z.object({ noteCount: z.int() });
export type Unprotected = z.infer<typeof Unprotected>;
