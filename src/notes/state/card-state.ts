import { signal } from "@preact/signals";

/** A set of note names. It lives outside the cards, which leave the DOM as they scroll away. */
export function noteSet() {
  const names = signal<ReadonlySet<string>>(new Set());
  return {
    names,
    has: (name: string) => names.value.has(name),
    toggle(name: string, included = !names.value.has(name)): void {
      const next = new Set(names.value);
      if (included) next.add(name);
      else next.delete(name);
      names.value = next;
    },
  };
}

export const editingNotes = noteSet();
export const expandedNotes = noteSet();
