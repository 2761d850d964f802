import { ApiError } from "../../../contract/errors.ts";
import type { Call } from "../../kernel/http/route.ts";
import type { Services } from "../../kernel/services.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { writeUnlocked } from "../../model/content/unlocked.ts";
import type { NoteKey } from "../../model/notes/rows.ts";
import { unprotectBelow } from "./unprotect.ts";
import { requireSession, type Session, vaultOf } from "./vault.ts";

type Asking = Pick<Call, "service" | "actor">;

/** The database with its user's protected notes, for work that outlasts a request's one write. Once they lock, using it throws. */
export interface DecryptedView {
  sql: Sql;
  write<Result>(work: (transaction: Transaction) => Result): Result;
  isLocked(): boolean;
  /** Resolves when all notes have been decrypted. */
  whenComplete(): Promise<void>;
  /** Puts the time-out off. */
  keepUnlocked(): void;
}

function viewOf(call: Asking, { unlocked }: Session): DecryptedView {
  return {
    sql: unlocked.sql,
    write: (work) => writeUnlocked(unlocked, work),
    isLocked: () => unlocked.isOver,
    whenComplete: unlocked.allOpened,
    keepUnlocked: () => vaultOf(call).touch(call.actor.id),
  };
}

/** Nothing while the caller's notes are locked. */
export function findDecryptedView(call: Asking): DecryptedView | undefined {
  const session = vaultOf(call).sessionFor(call.actor.id);
  return session && viewOf(call, session);
}

/** @throws ApiError */
export const requireDecryptedView = (call: Asking) => viewOf(call, requireSession(call));

export const lockVault = (services: Pick<Services, "service">) => vaultOf(services).lock();

/** Decrypts the history, files and comments of a note that a request has unprotected. Those that locking cuts off stay encrypted. */
export async function finishUnprotecting(call: Asking, note: NoteKey): Promise<void> {
  const unlocked = vaultOf(call).unlockedFor(call.actor.id);
  if (!unlocked) return;
  try {
    await unprotectBelow(unlocked, note, false);
  } catch (error) {
    const isCutOff = unlocked.isOver && error instanceof ApiError && error.reason === "VAULT_LOCKED";
    if (!isCutOff) throw error;
  }
}

/** Goes on with a wipe that was waiting, as for the backup folder. */
export const finishWipe = (services: Pick<Services, "service">) => vaultOf(services).finishWipe();
