import type { Files } from "../../kernel/files/files.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Store, Transaction } from "../../kernel/store/store.ts";
import type { ClearSql } from "./clear.ts";
import type { Replayer, Session } from "./replay.ts";

/** What work on an unlocked vault has at hand. */
export interface Unlocked extends Session {
  platform: Platform;
  store: Store;
  files: Files;
  /** By the hash of their file. They are never stored. */
  thumbnails: Map<string, Promise<Blob | undefined>>;
  begin(): ReturnType<Replayer>;
}

/** `work` may run several times. @throws ApiError if the vault locks meanwhile. */
export const readClear = <Result>(vault: Unlocked, work: (sql: ClearSql) => Result | Promise<Result>) =>
  vault.begin().settle(work);

/** One transaction, which may be rolled back and run again. */
export function writeClear<Result>(vault: Unlocked, work: (transaction: Transaction) => Result): Promise<Result> {
  return readClear(vault, ({ clear }) =>
    vault.store.write((transaction) => clear.within(transaction, work), { actorId: vault.userId }),
  );
}
