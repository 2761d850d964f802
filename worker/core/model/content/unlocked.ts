import type { Files } from "../../kernel/files/files.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Store, Transaction } from "../../kernel/store/store.ts";
import type { Keys } from "./envelope.ts";
import { locked } from "./errors.ts";
import type { DecryptingSql, Keyring } from "./keyring.ts";
import { unopenedNotes } from "./overlay.ts";

const FEW_NOTES = 100;

/** What work on an unlocked vault has at hand. */
export interface Unlocked {
  platform: Platform;
  store: Store;
  files: Files;
  userId: number;
  keys: Keys;
  /** It shows protected notes. `platform.sql` does not. */
  sql: DecryptingSql;
  /** The vault has locked since. */
  isOver: boolean;
  /** By the hash of their file. They are never stored. */
  thumbnails: Map<string, Promise<Blob | undefined>>;
  /** Resolves when all notes have been decrypted, in slices between which requests get in. */
  allOpened(): Promise<void>;
}

/** Decrypts the notes that have just arrived, as by sync, so that what follows sees them all. Many are left to `allOpened`. */
export function openNewcomers({ sql, platform, isOver }: Unlocked): void {
  if (isOver) throw locked();
  const ids = unopenedNotes(platform.sql, FEW_NOTES + 1);
  if (ids.length > FEW_NOTES) return;
  try {
    sql.keyring.openNotes(ids);
  } catch {
    // One unreadable note must not keep the others from being saved. The background work meets it too, and reports it.
  }
}

/** One transaction that sees protected notes. @throws ApiError if the vault has locked. */
export function writeUnlocked<Result>(vault: Unlocked, work: (transaction: Transaction) => Result): Result {
  openNewcomers(vault);
  return vault.store.write((transaction) => work({ ...transaction, sql: vault.sql }), { actorId: vault.userId });
}

/** Shows protected notes like `vault.sql`. Once the vault has locked it shows the stored rows, where that one throws. */
export function untilLocked(vault: Unlocked): Sql & { keyring?: Keyring } {
  const stored = vault.platform.sql;
  const current = () => (vault.isOver ? stored : vault.sql);
  return {
    ...stored,
    all: (statement, params) => current().all(statement, params),
    get: (statement, params) => current().get(statement, params),
    get keyring() {
      return vault.isOver ? undefined : vault.sql.keyring;
    },
  };
}
