const ESTIMATED_HEIGHT = 140;
export const GAP = 12;

export interface Slot {
  key: string;
  column: number;
  top: number;
  bottom: number;
  /** The lowest bottom up to this slot. Unlike `bottom` it never falls, so it can be searched. */
  reach: number;
}

export interface Layout {
  slots: Slot[];
  height: number;
  columnCount: number;
}

/** The slots that touch the band between two heights, in their order, without a visit to all the others. */
export function slotsBetween({ slots, columnCount }: Layout, from: number, to: number): Slot[] {
  let low = 0;
  let high = slots.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((slots[middle]?.reach ?? 0) < from) low = middle + 1;
    else high = middle;
  }
  const found: Slot[] = [];
  const passed = new Set<number>();
  for (let slot = slots[low]; slot && passed.size < columnCount; slot = slots[++low]) {
    if (slot.top > to) passed.add(slot.column);
    else if (slot.bottom >= from) found.push(slot);
  }
  return found;
}

/** Places items in columns by their measured heights. A list is the case of one column. */
export class ColumnLayout {
  readonly #heights = new Map<string, number>();
  /** An item keeps its column once it has been seen, so that a late image moves cards down, never across. */
  readonly #columns = new Map<string, number>();
  #keys: string[] = [];
  #columnCount = 1;
  #layout: Layout = { slots: [], height: 0, columnCount: 1 };
  /** The slots before this one still hold. Scrolling down measures only items near the end, so that stays cheap. */
  #validUpTo = 0;

  /** Returns whether the height is news. */
  measure(key: string, height: number): boolean {
    if (this.#heights.get(key) === height) return false;
    this.#heights.set(key, height);
    this.#validUpTo = Math.max(0, Math.min(this.#validUpTo, this.#keys.lastIndexOf(key)));
    return true;
  }

  arrange(keys: string[], columnCount: number): Layout {
    if (keys !== this.#keys || columnCount !== this.#columnCount) {
      if (columnCount !== this.#columnCount) this.#heights.clear();
      if (columnCount !== this.#columnCount || this.#keys.some((key, index) => key !== keys[index])) {
        this.#columns.clear();
        this.#validUpTo = 0;
      }
      this.#keys = keys;
      this.#columnCount = columnCount;
    }
    if (this.#validUpTo < Math.max(keys.length, this.#layout.slots.length)) this.#layout = this.#place();
    this.#validUpTo = keys.length;
    return this.#layout;
  }

  /** Fixes the columns of items that are on screen at their true heights. */
  settle(slots: Slot[]): void {
    for (const { key, column } of slots) this.#columns.set(key, column);
  }

  #place(): Layout {
    const slots = this.#layout.slots.slice(0, this.#validUpTo);
    const ends = Array.from(
      { length: this.#columnCount },
      (_, column) => (slots.findLast((slot) => slot.column === column)?.bottom ?? -GAP) + GAP,
    );
    for (const key of this.#keys.slice(this.#validUpTo)) {
      const column = this.#columns.get(key) ?? ends.indexOf(Math.min(...ends));
      const top = ends[column] ?? 0;
      const bottom = top + (this.#heights.get(key) ?? ESTIMATED_HEIGHT);
      ends[column] = bottom + GAP;
      slots.push({ key, column, top, bottom, reach: Math.max(bottom, slots.at(-1)?.reach ?? 0) });
    }
    return { slots, height: slots.at(-1)?.reach ?? 0, columnCount: this.#columnCount };
  }
}
