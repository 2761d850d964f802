import type { Route } from "../../kernel/http/route.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { Keys, Opened } from "./envelope.ts";
import { damaged, locked, underOtherPassphrase, unset } from "./errors.ts";
import { keysOf } from "./key-rows.ts";

/**
 * An unlocked user's requests get an `Sql` that shows protected notes in the clear. All else, such as sync and backups, has the
 * plain one, on which they look empty.
 *
 * WebCrypto is asynchronous, and a transaction is not. So these methods answer from memory, or else note what is missing and give
 * a stand-in. Work that has missed something is rolled back, and run again once that is there.
 */
export interface Clear {
  stored: Sql;
  keys: Keys;
  /** Equal texts give one envelope, so `variant` asks for another. `previous` is as for `seal` in `envelope.ts`. */
  seal(name: string, json: string, options?: { embeds?: string[]; variant?: string; previous?: string }): string;
  open(name: string, envelope: string): Opened;
  needNote(noteId: number): void;
  needAllNotes(): void;
  /** Whether this run has missed something, and so will be repeated. */
  isWaiting(): boolean;
  /** Runs a transaction's work in the clear. */
  within<Result>(transaction: Transaction, work: (transaction: Transaction) => Result): Result;
}

export interface ClearSql extends Sql {
  clear: Clear;
}

export const clearOf = (sql: Sql | ClearSql) => ("clear" in sql ? sql.clear : undefined);

/** For reading what is then written to the disk. */
export const storedOf = (sql: Sql) => clearOf(sql)?.stored ?? sql;

/** For reading a note's rows in the tables that have none for it until it is decrypted. */
export const needNote = (sql: Sql, id: number) => void obstacleOf(sql, { id, isProtected: 1 });

/** For what cannot be told from some of the protected notes, such as all tags. */
export const needAllNotes = (sql: Sql) => clearOf(sql)?.needAllNotes();

export function requireClear(sql: Sql, userId: number): Clear {
  const clear = clearOf(sql);
  if (clear) return clear;
  throw keysOf(sql, userId).length > 0 ? locked() : unset();
}

type Obstacle = "LOCKED" | NonNullable<Opened["problem"]>;

const errorFor = (obstacle: Obstacle, what: Parameters<typeof damaged>[0]) =>
  obstacle === "DAMAGED" ? damaged(what) : obstacle === "CLOSED" ? underOtherPassphrase() : locked();

/** Why a note's content cannot be read now, if it cannot. */
export function obstacleOf(sql: Sql, { id, isProtected }: { id: number; isProtected: number }): Obstacle | undefined {
  if (!isProtected) return undefined;
  const clear = clearOf(sql);
  const row = clear?.stored.get<{ state: "OPEN" | Obstacle | null }>("SELECT state FROM open_notes WHERE note_id = ?", [
    id,
  ]);
  if (row?.state === null) clear?.needNote(id);
  return row?.state === "OPEN" ? undefined : (row?.state ?? "LOCKED");
}

export function requireOpen(sql: Sql, note: { id: number; isProtected: number }): void {
  const obstacle = obstacleOf(sql, note);
  if (obstacle) throw errorFor(obstacle, "note");
}

/** @throws ApiError */
export function requireOpened(sql: Sql, name: string, envelope: string, what: Parameters<typeof damaged>[0]): string {
  const { json, problem = "LOCKED" } = clearOf(sql)?.open(name, envelope) ?? {};
  if (json === undefined) throw errorFor(problem, what);
  return json;
}

/** Marks routes that show or change notes' content. */
export const seeingClear = (...routes: Route[][]): Route[] =>
  routes.flat().map((route) => ({ ...route, seesClear: true }));
