import type { RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";

/** Keeps the caret with its words when a field is given another text. The browser would put it at the end. */
export function useSteadyCaret(ref: RefObject<HTMLInputElement | HTMLTextAreaElement | null>, value: string): void {
  // Read while drawing, which is before the field changes.
  const field = ref.current;
  const before = field?.value ?? value;
  const start = field?.selectionStart ?? 0;
  const end = field?.selectionEnd ?? 0;
  useLayoutEffect(() => {
    if (before === value || field !== document.activeElement) return;
    field?.setSelectionRange(follow(start, before, value), follow(end, before, value));
  }, [value]);
}

/** The place in `after` that has most of the text around `place` around it too. */
export function follow(place: number, before: string, after: string): number {
  let best = { place: after.length, likeness: 0 };
  for (let candidate = 0; candidate <= after.length; candidate++) {
    let left = 0;
    let right = 0;
    while (left < place && before[place - left - 1] === after[candidate - left - 1]) left++;
    while (place + right < before.length && before[place + right] === after[candidate + right]) right++;
    if (left + right > best.likeness) best = { place: candidate, likeness: left + right };
  }
  return best.place;
}
