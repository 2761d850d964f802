import type { z } from "zod";
import type { Caller } from "../actor.ts";
import type { Platform } from "../platform/platform.ts";
import type { Sql } from "../sql/sql.ts";
import type { Transaction } from "../store/store.ts";
import type { ParsedText, TypedText } from "../text/parse-text.ts";
import type { Key, State } from "./record.ts";

/** The owner of what belongs to the server itself. */
export const NOBODY = 0;

export interface Sides<Fields> {
  /** Left out if no common version is known. */
  base?: Fields;
  mine: Fields;
  theirs: Fields;
  /** Each field as the clocks decide it. */
  merged: Fields;
  /** Whether that side has done more than delete it. */
  isEdited: { mine: boolean; theirs: boolean };
  /** The two stem from one record, and were not merely made under one id. */
  areRelated: boolean;
  /** The ids of the replicas that made the two edits. Theirs is left out if several did. */
  writers?: { mine: string; theirs?: string };
}

export interface Merged<Fields> {
  state: Fields;
  /** Both sides changed the same words. */
  overlapped?: boolean;
  /** An edit has beaten a deletion, so `mend` is called once the pull is over. */
  hasSurvived?: boolean;
}

/**
 * All that sync knows of a feature. A state is plain JSON. An array in it is a list of items, each with a `uid`, that
 * merge one by one; any other value merges as a whole.
 */
export interface Kind<Fields extends State = State> {
  schema: z.ZodType<Fields>;
  read(sql: Sql, id: string): Fields | undefined;
  /** Stores it as it is, with no revision, notification or other write that another replica would repeat. */
  write(transaction: Transaction, id: string, state: Fields, known: { before?: Fields; parsed?: ParsedText }): void;
  erase(transaction: Transaction, id: string, before: Fields): void;
  /** The row id of its user, or nothing if it does not exist. */
  owner(sql: Sql, id: string): number | undefined;

  /** Records without which it cannot be stored. */
  needs?(id: string, state: Fields): Key[];
  /** Records that a server must have before it takes this one, though a device can do without them. */
  awaits?(state: Fields): Key[];
  /** Records that must travel before it, if they have changed too. */
  follows?(sql: Sql, id: string, state: Fields): Key[];
  /** Records of the same owner whose long texts are likely to be much like its own, the likeliest first. */
  resembles?(sql: Sql, id: string): Key[];
  /** The nearest state that the rows here allow. */
  fit?(sql: Sql, id: string, state: Fields, before?: Fields): Fields | null;
  /** For the log, when that is not the state that the server sent. */
  misfit?: string;
  /** For parsing on another thread. */
  textOf?(state: Fields): TypedText;
  /** The file whose bytes go with it. */
  fileOf?(state: Fields): { hash: string; size: number };
  /** A few words by which a person knows it, and the id of its note. */
  describe?(id: string, state: Fields): { label: string; note?: string };

  /** Left out, only its owner gets it. */
  isReadable?(sql: Sql, id: string, reader: Caller): boolean;
  /** What is left of it for a reader other than its owner. */
  redact?(sql: Sql, id: string, state: Fields, reader: Caller): Fields | null;
  /** Records that other people may have gained or lost sight of by this change. */
  exposes?(sql: Sql, id: string, before?: Fields, after?: Fields): Key[];
  /** Those that a new device should get first. */
  newest?(sql: Sql, reader: Caller): string[];

  /** On the server, before a device's change is stored. Gives the state to store. @throws ApiError to refuse it. */
  check(transaction: Transaction, sender: Caller, id: string, state: Fields, before?: Fields): Fields;
  /** Loads what `check` cannot wait for. @throws ApiError to refuse it. */
  checkAhead?(platform: Platform, id: string, state: Fields): Promise<void> | undefined;
  /** On the server: runs `write` with all that a request's write sets off. */
  announce?(transaction: Transaction, sender: Caller, id: string, state: Fields, write: () => void): void;
  /** On the server: a step that must commit before it is erased. Says whether it took one. */
  prepareErase?(transaction: Transaction, id: string): boolean;
  /** A device can change it, but can neither make nor erase it. */
  isServerMade?: boolean;

  /** It is never edited, so a device that has erased it need not keep its state for a merge. */
  isImmutable?: boolean;
  /** Stands in for a state that is missing when two are merged. */
  blank?(id: string): Partial<Fields>;
  /** A change to this field that fills it is a deletion, and no edit. */
  trashField?: string;
  merge?(transaction: Transaction, id: string, sides: Sides<Fields>): Merged<Fields>;
  /** Records that count as edited by this change. */
  hosts?(id: string, state: Fields, before: Fields | undefined, sql: Sql): Key[];
  /** Records that are erased with it, and stay if an edit beats that. */
  parts?(sql: Sql, id: string): Key[];
  mend?(transaction: Transaction, id: string): void;
  /** On a device, for changes to different records that have crossed. What `run` writes counts as the device's own. */
  afterPull?: { isDue(sql: Sql): boolean; run(transaction: Transaction, hasOwnChanges: boolean): void };

  /** Gives it another id, because this one is another user's. */
  rename?(transaction: Transaction, id: string, newId: string): void;
  /** For a refused change: makes it one that the server takes. */
  detach?: { applies(sql: Sql, state: Fields): boolean; run(state: Fields): Fields };
  /** For a refused change that is taken back: keeps its words. */
  keepWords?(transaction: Transaction, id: string): void;
  /** Takes away what is no longer to be read, where that differs from erasing it. */
  drop?(transaction: Transaction, id: string): void;
}

/** Ties a kind's functions to its schema. */
export const kind = <Fields extends State>(definition: Kind<Fields>) => definition as unknown as Kind;
