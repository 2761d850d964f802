import type { Files } from "../../kernel/files/files.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Store, Transaction } from "../../kernel/store/store.ts";
import type { ClearSql } from "./clear.ts";
import type { Keys } from "./envelope.ts";
import { locked } from "./errors.ts";

/** What work on an unlocked vault has at hand. */
export interface Unlocked {
  platform: Platform;
  store: Store;
  files: Files;
  userId: number;
  keys: Keys;
  /** It shows protected notes. `platform.sql` does not. */
  sql: ClearSql;
  /** The vault has locked since. */
  isOver: boolean;
  /** By the hash of their file. They are never stored. */
  thumbnails: Map<string, Promise<Blob | undefined>>;
  /** Resolves when all notes have been decrypted, in slices between which requests get in. */
  allOpened(): Promise<void>;
}

/** @throws ApiError if the vault has locked. */
export function inClearTransaction(vault: Unlocked, transaction: Transaction): Transaction {
  if (vault.isOver) throw locked();
  return { ...transaction, sql: vault.sql };
}

/** One transaction that sees protected notes. @throws ApiError if the vault has locked. */
export function writeClear<Result>(vault: Unlocked, work: (transaction: Transaction) => Result): Result {
  return vault.store.write((transaction) => work(inClearTransaction(vault, transaction)), { actorId: vault.userId });
}
