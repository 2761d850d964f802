import type { MenuItem } from "../../ui/Menu.tsx";
import { currentNote } from "../notes/focus.ts";
import { selectedNotes } from "../selection/selection.ts";
import { selectionCommands } from "../selection/selection-commands.tsx";
import { commandsFor, SELECT_KEYS } from "./note-commands.ts";

/** The commands for the selected notes, or if there are none, for the current note. */
export function contextCommands(): MenuItem[] {
  const note = currentNote();
  const ofNote = note ? commandsFor(note) : [];
  if (selectedNotes.names.value.size === 0) return ofNote;
  return [...selectionCommands(), ...ofNote.filter(({ keys }) => keys === SELECT_KEYS)];
}
