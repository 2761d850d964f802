const PER_TASK = 1;

/** Spreads the drawing of items that are still off screen over short tasks between frames. */
export class Pacer {
  #drawn = new Set<string>();
  #allowance = 0;
  #timer: number | undefined;

  constructor(private readonly redraw: () => void) {}

  admits(key: string, isUrgent: boolean): boolean {
    if (isUrgent || this.#drawn.has(key) || this.#allowance-- > 0) return true;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#allowance = PER_TASK;
      this.redraw();
    });
    return false;
  }

  drawn(keys: string[]): void {
    this.#drawn = new Set(keys);
    this.#allowance = 0;
  }
}
