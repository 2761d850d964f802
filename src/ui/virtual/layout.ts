const ESTIMATED_HEIGHT = 140;
export const GAP = 12;

export interface Slot {
  key: string;
  column: number;
  top: number;
  bottom: number;
}

export interface Layout {
  slots: Slot[];
  height: number;
}

/** Places items in columns by their measured heights. A list is the case of one column. */
export class ColumnLayout {
  readonly #heights = new Map<string, number>();
  /** An item keeps its column once it has been seen, so that a late image moves cards down, never across. */
  readonly #columns = new Map<string, number>();
  #keys: string[] = [];
  #columnCount = 1;
  #layout: Layout | undefined;

  /** Returns whether the height is news. */
  measure(key: string, height: number): boolean {
    if (this.#heights.get(key) === height) return false;
    this.#heights.set(key, height);
    this.#layout = undefined;
    return true;
  }

  arrange(keys: string[], columnCount: number): Layout {
    if (keys !== this.#keys || columnCount !== this.#columnCount) {
      if (columnCount !== this.#columnCount) this.#heights.clear();
      const onlyAppended = this.#keys.every((key, index) => key === keys[index]);
      if (!onlyAppended || columnCount !== this.#columnCount) this.#columns.clear();
      this.#keys = keys;
      this.#columnCount = columnCount;
      this.#layout = undefined;
    }
    this.#layout ??= this.#place();
    return this.#layout;
  }

  /** Fixes the columns of items that are on screen at their true heights. */
  settle(slots: Slot[]): void {
    for (const { key, column } of slots) this.#columns.set(key, column);
  }

  #place(): Layout {
    const ends: number[] = Array(this.#columnCount).fill(0);
    const slots = this.#keys.map((key) => {
      const column = this.#columns.get(key) ?? ends.indexOf(Math.min(...ends));
      const top = ends[column] ?? 0;
      const bottom = top + (this.#heights.get(key) ?? ESTIMATED_HEIGHT);
      ends[column] = bottom + GAP;
      return { key, column, top, bottom };
    });
    return { slots, height: Math.max(0, Math.max(...ends) - GAP) };
  }
}
