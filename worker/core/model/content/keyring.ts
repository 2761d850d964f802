import type { Sql } from "../../kernel/sql/sql.ts";
import { contentsIn } from "./contents.ts";
import type { Opened } from "./envelope.ts";
import { damaged, locked, underOtherPassphrase, unset } from "./errors.ts";
import { keysOf } from "./key-rows.ts";
import type { Contents } from "./schemas.ts";

/** What can be done with the open keys. It comes with the `Sql` that shows protected notes. */
export interface Keyring {
  stored: Sql;
  /** `embeds` and `previous` are as for `makeEnvelope` in `envelope.ts`. */
  encrypt(name: string, json: string, options?: { embeds?: string[]; previous?: string }): string;
  open(name: string, envelope: string): Opened;
  /** Decrypts these notes now, ahead of the background work. */
  openNotes(noteIds: number[]): void;
}

export interface DecryptingSql extends Sql {
  keyring: Keyring;
}

export const keyringOf = (sql: Sql & { keyring?: Keyring }) => sql.keyring;

export function requireKeyring(sql: Sql, userId: number): Keyring {
  const keyring = keyringOf(sql);
  if (keyring) return keyring;
  throw keysOf(sql, userId).length > 0 ? locked() : unset();
}

export type Unreadable = "LOCKED" | NonNullable<Opened["problem"]>;

export const errorFor = (problem: Unreadable, what: Parameters<typeof damaged>[0]) =>
  problem === "DAMAGED" ? damaged(what) : problem === "CLOSED" ? underOtherPassphrase() : locked();

/** What an envelope of the note `name` holds. Nothing if it is locked, under another passphrase or damaged. */
export function openContents(sql: Sql, name: string, envelope: string): Contents | undefined {
  const json = keyringOf(sql)?.open(name, envelope).json;
  return json === undefined ? undefined : contentsIn(json);
}

/** @throws ApiError */
export function requireOpened(sql: Sql, name: string, envelope: string, what: Parameters<typeof damaged>[0]): string {
  const { json, problem = "LOCKED" } = keyringOf(sql)?.open(name, envelope) ?? {};
  if (json === undefined) throw errorFor(problem, what);
  return json;
}
