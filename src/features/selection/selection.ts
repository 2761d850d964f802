import { computed, effect, signal } from "@preact/signals";
import { route } from "../../ui/router.ts";
import { noteSet } from "../notes/card-state.ts";

export const selecting = signal(false);
export const selectedNotes = noteSet();
/** The names of the list on screen, in order, for selecting a range. */
export const listed = { names: [] as string[] };

let lastToggled = "";

export function toggleSelected(name: string, asRange = false): void {
  const [from = -1, to = -1] = [lastToggled, name].map((end) => listed.names.indexOf(end)).sort((a, b) => a - b);
  selecting.value = true;
  if (asRange && from >= 0)
    selectedNotes.names.value = new Set([...selectedNotes.names.value, ...listed.names.slice(from, to + 1)]);
  else selectedNotes.toggle(name);
  lastToggled = name;
}

export function endSelection(): void {
  selecting.value = false;
  selectedNotes.names.value = new Set();
}

// A selection belongs to its list: an action must never reach notes that are out of sight.
const list = computed(() => `${route.value.path} ${route.value.params}`);
effect(() => void (list.value && endSelection()));
