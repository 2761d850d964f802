import { commandsFor } from "../../notes/actions/note-commands.ts";
import { isCardChosen } from "../../notes/state/chosen.ts";
import { currentNote } from "../../notes/state/focus.ts";
import { selectedNotes } from "../../notes/state/selection.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { route } from "../../ui/router.ts";
import { SELECT_KEYS } from "../selection/entries.ts";
import { selectionCommands } from "../selection/selection-commands.tsx";

/** The commands for the selected notes, or if there are none, for the current note. */
export function contextCommands(): MenuItem[] {
  const note = currentNote();
  const ofNote = note ? commandsFor(note) : [];
  if (selectedNotes.names.value.size === 0) return ofNote;
  return [...selectionCommands(), ...ofNote.filter(({ keys }) => keys === SELECT_KEYS)];
}

/** Those of them that a key may run. A note that is not chosen gets none, except on its own page, and there not Delete. */
export function contextShortcuts(): MenuItem[] {
  const commands = contextCommands();
  if (isCardChosen() || selectedNotes.names.value.size > 0) return commands;
  const isOpen = route.value.path === `/${currentNote()?.name}`;
  return commands.filter(({ keys }) => isOpen && keys !== "Delete");
}
