import { newNote } from "../../notes/drafts/new-note.ts";
import { currentNote } from "../../notes/state/focus.ts";

/** The field that has the cursor, if what is typed there is protected. */
export function protectedField(): HTMLElement | undefined {
  const field = document.activeElement;
  if (!(field instanceof HTMLElement) || !field.matches("textarea, input, [contenteditable=true]")) return undefined;
  const isProtected = currentNote()?.protected ?? (field.closest(".composer") && newNote.extras.value.protected);
  return isProtected ? field : undefined;
}
