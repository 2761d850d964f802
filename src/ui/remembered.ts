import { effect, signal } from "@preact/signals";
import { recall, shelf } from "../api/shelf.ts";

/** A signal that this browser remembers, for how the screen was left. Losing it does no harm. */
export function remembered<Value>(name: string, initial: Value) {
  const state = signal(initial);
  try {
    state.value = JSON.parse(recall(name) ?? "null") ?? initial;
  } catch {}
  let kept = state.peek();
  effect(() => {
    if (state.value !== kept) shelf.keep(name, JSON.stringify(state.value));
    kept = state.value;
  });
  return state;
}
