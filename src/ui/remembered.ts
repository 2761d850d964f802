import { effect, signal } from "@preact/signals";

/** A signal that this browser remembers, for how the screen was left. Losing it does no harm. */
export function remembered<Value>(name: string, initial: Value) {
  const key = `satchel:${name}`;
  const state = signal(initial);
  try {
    state.value = JSON.parse(localStorage.getItem(key) ?? "null") ?? initial;
  } catch {}
  effect(() => {
    const { value } = state;
    try {
      localStorage.setItem(key, JSON.stringify(value));
    } catch {}
  });
  return state;
}
