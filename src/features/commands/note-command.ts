import type { Note } from "../../../worker/contract/notes.ts";
import type { MenuItem } from "../../ui/Menu.tsx";

export interface NoteCommand extends Omit<MenuItem, "run"> {
  when(note: Note): boolean;
  /** False if it is for no note here. */
  isOffered?: boolean;
  run(note: Note): unknown;
}
