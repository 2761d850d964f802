import { applyChanges } from "../../../contract/diff.ts";
import { createDigest } from "../../kernel/bytes/digest.ts";
import { changesBetween } from "../../kernel/bytes/text-changes.ts";
import { sizeOf } from "../../kernel/entities/fields.ts";
import { type Key, nameOf, type State } from "../../kernel/entities/record.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Stores } from "../../kernel/stores.ts";
import { deltaBases } from "../../model/replica/hooks.ts";
import type { Delta, SyncRecord } from "./protocol.ts";

/**
 * A long text travels as its changes from a text that the receiver is thought to have. The checksum of the result shows whether
 * it did. If not, the record is sent again whole, so a wrong guess costs time and nothing else.
 */

/** A shorter text is always sent whole. */
const LONG = 4000;
/** A small message can name many long bases. Past this, the rest of its records have to come whole. */
const MAX_UNPACKED_CHARACTERS = 64_000_000;

export const isLong = (value: unknown): value is string => typeof value === "string" && value.length >= LONG;

export function longTextsOf(state: State | null | undefined): [field: string, text: string][] {
  return Object.entries(state ?? {}).filter((entry): entry is [string, string] => isLong(entry[1]));
}

/** Gives the ways in which the receiver might come to a record's text, the likeliest first. */
export type Guess<Sent> = (record: Sent, field: string, text: string) => Iterable<Omit<Delta, "checksum">>;

/** For a `Guess`: the way from the text that another state has in the same field. */
export function deltasFrom(base: Key, state: State | null | undefined, field: string, text: string) {
  const baseText = state?.[field];
  return isLong(baseText) ? [{ base: { kind: base.kind, id: base.id }, changes: changesBetween(baseText, text) }] : [];
}

/** It guesses before it waits for anything, so the database is still as the records were read from it. */
export async function packDeltas<Sent extends SyncRecord>(records: Sent[], guess: Guess<Sent>): Promise<Sent[]> {
  const guesses = records.flatMap((record, index) =>
    longTextsOf(record.state).flatMap(([field, text]) => {
      const delta = firstSmall(guess(record, field, text), text);
      return delta ? { index, field, text, delta } : [];
    }),
  );
  if (guesses.length === 0) return records;
  const digest = await createDigest();
  const packed = records.map((record) => ({ ...record }));
  for (const { index, field, text, delta } of guesses) {
    const record = packed[index] as Sent;
    record.state = { ...record.state, [field]: "" };
    record.deltas = { ...record.deltas, [field]: { ...delta, checksum: digest(text) } };
  }
  return packed;
}

function firstSmall(deltas: ReturnType<Guess<unknown>>, text: string) {
  for (const delta of deltas) if (sizeOf(delta.changes) < text.length / 2) return delta;
  return undefined;
}

/**
 * Gives the records with their whole texts. One whose base is neither among the earlier records nor among the states that
 * `statesOf` gives keeps its `deltas`, and must not be stored.
 */
export async function unpackDeltas<Sent extends SyncRecord>(
  { giveWay }: Platform,
  records: Sent[],
  statesOf: (key: Key) => (State | null | undefined)[],
): Promise<Sent[]> {
  if (!records.some(({ deltas }) => deltas)) return records;
  const digest = await createDigest();
  const earlier = new Map<string, State | null>();
  let characters = 0;

  function textOf(field: string, { base, changes, checksum }: Delta): string | undefined {
    if (characters > MAX_UNPACKED_CHARACTERS) return undefined;
    const states = [earlier.get(nameOf(base)), ...statesOf(base)];
    characters += sizeOf(states);
    const bases = states.map((state) => state?.[field]).filter(isLong);
    const applied = bases.map((text) => applyChanges(text, changes));
    // The receiver may have the result already, as when a message is repeated.
    return [...applied, ...bases].find((text) => digest(text) === checksum);
  }

  function unpack(record: Sent): Sent {
    const state = { ...record.state };
    for (const [field, delta] of Object.entries(record.deltas ?? {})) {
      const text = state[field] === "" ? textOf(field, delta) : undefined;
      if (text === undefined) return record;
      state[field] = text;
    }
    return { ...record, state: record.state && state, deltas: undefined };
  }

  const unpacked: Sent[] = [];
  for (const record of records) {
    if (record.deltas) await giveWay();
    const whole = record.deltas ? unpack(record) : record;
    earlier.set(nameOf(whole), whole.state);
    unpacked.push(whole);
  }
  return unpacked;
}

/** The records whose texts are worth trying as a base for this one's. */
export const likelyBasesOf = ({ platform, store }: Pick<Stores, "platform" | "store">, key: Key): Key[] =>
  store.handlersOf(deltaBases).flatMap((basesOf) => basesOf(platform.sql, key));
