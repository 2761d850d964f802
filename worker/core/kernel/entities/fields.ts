import type { State } from "./record.ts";

/** Comparing and merging states, field by field. */

type Stamps = Record<string, number>;
type Item = State & { uid: string };

/** The stamp of the last time that something was put in or under the record. */
export const PARTS = "+";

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
export function sizeOf(value: unknown): number {
  if (typeof value === "string") return value.length + 10;
  if (!isObject(value)) return 20;
  return Object.values(value).reduce((sum: number, part) => sum + sizeOf(part), 10);
}

/** Each field's value, and each item's, under the name of its stamp. */
function stamped(state: State): Map<string, unknown> {
  const values = new Map<string, unknown>();
  for (const [field, value] of Object.entries(state)) {
    if (!Array.isArray(value)) values.set(field, value);
    else for (const item of value as Item[]) values.set(`${field}/${item.uid}`, item);
  }
  return values;
}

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
    const baseItems = itemsOf(base[field]);
    const ownItems = itemsOf(mine[field]);
    const otherItems = itemsOf(theirs[field]);
    const items: State[] = [];
    for (const uid of new Set([...otherItems.keys(), ...ownItems.keys()])) {
      const old = baseItems.get(uid);
      const own = ownItems.get(uid);
      const other = otherItems.get(uid);
      if (own && other) {
        const item: State = {};
        for (const name of Object.keys(other))
          item[name] = pick(old?.[name], own[name], other[name], `${field}/${uid}`);
        items.push(item);
        continue;
      }
      // One side has added it, or has changed what the other removed.
      const onlyItem = own ?? other;
      if (onlyItem && !isSame(old, onlyItem)) items.push(onlyItem);
    }
    return items;
  }

  const merged: State = {};
  // An optional field may be on one side only.
  for (const [field, value] of Object.entries({ ...theirs, ...mine })) {
    const result = Array.isArray(value) ? mergeList(field) : pick(base[field], mine[field], theirs[field], field);
    if (result !== undefined) merged[field] = result;
  }
  return merged;
}
