import type { Actor, Caller } from "../../kernel/actor.ts";
import type { Digest } from "../../kernel/bytes/digest.ts";
import type { Key, State } from "../../kernel/entities/record.ts";
import type { Services } from "../../kernel/services.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { hook } from "../../kernel/store/hooks.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { History } from "./versions.ts";

/** The steps of sync that a feature can take part in. A plain entity needs none of them. */

/** On a server: the records that a new device should get before all others. */
export const firstRecords = hook<(sql: Sql, reader: Caller) => Key[]>("firstRecords");

/** Records of the same owner whose long texts are likely to be much like this one's, the likeliest first. */
export const deltaBases = hook<(sql: Sql, key: Key) => Key[]>("deltaBases");

/** On a server: a step that must commit before a device's erasure is stored. Says whether it took one. */
export const beforePushedErasure = hook<(transaction: Transaction, key: Key) => boolean>("beforePushedErasure");

/** The records that are erased with a note. */
export const erasedWithNote = hook<(sql: Sql, noteUid: string) => Key[]>("erasedWithNote");

/** The records that other people can read because they can read a note. */
export const sharedWithNote = hook<(sql: Sql, noteUid: string) => Key[]>("sharedWithNote");

/** On a device: an edit has overridden an erasure, and `state` is about to be stored. */
export const recordRevived =
  hook<(transaction: Transaction, key: Key, revival: { userId: number; state: State; tombstone: History }) => void>(
    "recordRevived",
  );

/** On a device, once the pull is over: an edit has overridden the erasure of a record with parts, or its move to the trash. */
export const deletionOverridden = hook<(transaction: Transaction, key: Key) => void>("deletionOverridden");

/** On a device, for changes to different records that have crossed. What `run` writes counts as the device's own. */
export const afterPull = hook<{
  isDue(sql: Sql): boolean;
  run(transaction: Transaction, hasOwnChanges: boolean): void;
}>("afterPull");

/** On a device, whether the round went well or not. */
export const roundEnded = hook<(services: Services, userId: number) => void>("roundEnded");

/** How a change that the server refused is taken back without losing a person's words. */
export interface Withdrawal {
  /** `DETACH` turns it into a change that the server takes. After `REVERT`, the server's version replaces it. */
  type: "DETACH" | "REVERT";
  run(transaction: Transaction): void;
}

/** Gives nothing for a record that may simply be replaced by the server's, or dropped if the server has none. */
export const withdrawing = hook<(sql: Sql, key: Key) => Withdrawal | undefined>("withdrawing");

export interface Joining {
  /** The profile as it was. */
  user: Actor;
  username: string;
  /** The device has never been linked. */
  isFirst: boolean;
  digest: Digest;
}

/** A device's profile has been given an account's id and name. */
export const accountJoined = hook<(transaction: Transaction, joining: Joining) => void>("accountJoined");

/** A change that a device is about to send. */
export interface Outgoing {
  key: Key;
  state: State;
  /** The state that it builds on. */
  onServer(): State | null | undefined;
}

/** A server's record that is not stored. A long text may be missing from its state, and is then named in `deltas`. */
export type Preview = Key & History & { state: State | null; deltas?: Record<string, unknown> };

/** Keeps changes on a device until a feature has made them fit to send. */
export interface Withholding {
  withholds(sql: Sql, change: Outgoing): boolean;
  /** Whether any of these would be withheld if the device had pulled. They were sent once, and had no answer. */
  wouldWithhold(sql: Sql, changes: Outgoing[], preview: (keys: Key[]) => AsyncIterable<Preview>): Promise<boolean>;
  /** How many things are still to be made fit, also among those that the server has. */
  countWaiting(sql: Sql): number;
  /** Whether that work waits for the person. */
  isLocked(sql: Sql): boolean;
  /** Waits for the work that a pull has set off. Says whether it may have left changes to send. */
  settle(services: Services, userId: number): Promise<boolean>;
}

export const withholding = hook<Withholding>("withholding");

/** Names a stamp for the tombstone of a record that had this state, by which every replica knows something of what was erased. */
export const tombstoneStamp = hook<(erased: State) => string | undefined>("tombstoneStamp");
