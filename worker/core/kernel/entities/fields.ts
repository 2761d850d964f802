import type { State } from "./record.ts";

/** Comparing and merging states, field by field. */

type Stamps = Record<string, number>;
type Item = State & { uid: string };

/** The stamp of the last time that something was put in or under the record. */
export const PARTS = "+";

/** The only stamp of a tombstone, if the record was encrypted. An edit that beats the erasure has to be encrypted too. */
export const WAS_ENCRYPTED = "envelope";

const isObject = (value: unknown): value is State => typeof value === "object" && value !== null;
const itemsOf = (list: unknown): Map<string, Item> =>
  new Map(Array.isArray(list) ? list.map((item: Item) => [item.uid, item]) : []);

export function isSame(one: unknown, other: unknown): boolean {
  if (!isObject(one) || !isObject(other)) return one === other;
  const names = Object.keys(one);
  return names.length === Object.keys(other).length && names.every((name) => isSame(one[name], other[name]));
}

/** Equal for states that are the same, whatever the order of their keys. */
export const canonical = (value: unknown) =>
  JSON.stringify(value, (_, part) =>
    isObject(part) && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );

/** About how long its JSON is, without making that. */
export const sizeOf = (value: unknown): number =>
  typeof value === "string"
    ? value.length + 10
    : isObject(value)
      ? Object.values(value).reduce((sum: number, part) => sum + sizeOf(part), 10)
      : 20;

/** Each field's value, and each item's, under the name of its stamp. */
const stamped = (state: State) =>
  new Map(
    Object.entries(state).flatMap(([field, value]): [string, unknown][] =>
      Array.isArray(value) ? value.map((item: Item) => [`${field}/${item.uid}`, item]) : [[field, value]],
    ),
  );

/** A hybrid clock for each field: the time, but later than the change that it replaces. */
export function restamped(stamps: Stamps, before: State, after: State, now: number): Stamps {
  const old = stamped(before);
  const next: Stamps = stamps[PARTS] ? { [PARTS]: stamps[PARTS] } : {};
  for (const [name, value] of stamped(after)) {
    const last = stamps[name] ?? 0;
    const time = isSame(old.get(name), value) ? last : Math.max(last + 1, Math.floor(now));
    if (time > 0) next[name] = time;
  }
  return next;
}

/** No field can have been changed later than now, whatever a clock said. `PARTS` decides nothing by its size. */
export const notAfter = (stamps: Stamps, now: number): Stamps =>
  Object.fromEntries(
    Object.entries(stamps).map(([name, time]) => [name, name === PARTS ? time : Math.min(time, Math.floor(now))]),
  );

/** What one side alone changed is taken. Where both did, `isMineLater` decides. A change to an item beats its removal. */
export function mergeFields(base: State, mine: State, theirs: State, isMineLater: (name: string) => boolean): State {
  function pick(was: unknown, own: unknown, other: unknown, name: string): unknown {
    if (isSame(own, was)) return other;
    return isSame(other, was) || isMineLater(name) ? own : other;
  }

  function mergeList(field: string): State[] {
    const [was, own, other] = [itemsOf(base[field]), itemsOf(mine[field]), itemsOf(theirs[field])];
    return [...new Set([...other.keys(), ...own.keys()])].flatMap((uid) => {
      const [old, ownItem, otherItem] = [was.get(uid), own.get(uid), other.get(uid)];
      if (!ownItem || !otherItem) return [ownItem ?? otherItem ?? []].flat().filter((item) => !isSame(old, item));
      const merge = (name: string) => pick(old?.[name], ownItem[name], otherItem[name], `${field}/${uid}`);
      return [Object.fromEntries(Object.keys(otherItem).map((name) => [name, merge(name)]))];
    });
  }

  return Object.fromEntries(
    Object.entries(theirs).map(([field, value]) => [
      field,
      Array.isArray(value) ? mergeList(field) : pick(base[field], mine[field], value, field),
    ]),
  );
}
