import { computed, effect, signal } from "@preact/signals";
import type { Note, NoteState } from "../../../worker/contract/notes.ts";
import { route } from "../../ui/router.ts";
import { noteSet } from "./card-state.ts";

export const selecting = signal(false);
export const selectedNotes = noteSet();
/** The list on screen: its names in order, for selecting a range, and its notes. */
export const listed = { names: [] as string[], notes: new Map<string, Note>(), state: "NORMAL" as NoteState };
/** "Select all" also takes notes that the list has not loaded. */
let unloadedStates = new Map<string, NoteState>();

let lastToggled = "";

export function toggleSelected(name: string, asRange = false): void {
  const ends = [listed.names.indexOf(lastToggled), listed.names.indexOf(name)];
  const from = Math.min(...ends);
  const to = Math.max(...ends);
  selecting.value = true;
  if (asRange && from >= 0)
    selectedNotes.names.value = new Set([...selectedNotes.names.value, ...listed.names.slice(from, to + 1)]);
  else selectedNotes.toggle(name);
  lastToggled = name;
}

export function selectAll(states: Map<string, NoteState>): void {
  if (!selecting.value) return;
  unloadedStates = states;
  selectedNotes.names.value = new Set(states.keys());
}

/** A search can list archived notes beside others. With nothing selected, it is the state that the list asks for. */
export function selectedStates(): Set<NoteState> {
  const names = [...selectedNotes.names.value];
  if (names.length === 0) return new Set([listed.state]);
  return new Set(names.map((name) => listed.notes.get(name)?.state ?? unloadedStates.get(name) ?? listed.state));
}

export function endSelection(): void {
  unloadedStates = new Map();
  selecting.value = false;
  selectedNotes.names.value = new Set();
}

// A selection belongs to its list: an action must never reach notes that are out of sight.
const list = computed(() => `${route.value.path} ${route.value.params}`);
effect(() => {
  if (list.value) endSelection();
});
